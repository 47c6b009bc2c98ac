#include "cli/init.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>
#include <strings.h>
#include <sys/stat.h>

#include "files/atomic_file.hpp"

namespace lindley::app {
namespace {

/// So that a shell takes it for one argument, and the program not for an option.
std::string as_shell_word(std::string path) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("._-/").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (path.starts_with('-')) path.insert(0, "./");
  if (std::ranges::all_of(path, is_plain)) return path;
  std::string word = "'";
  for (const char letter : path) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

bool is_called(const study::Example& example, const std::string& name, const char* suffix = "") {
  return strcasecmp((example.name + suffix).c_str(), name.c_str()) == 0;
}

const study::Example& example_called(const std::string& name,
                                     const std::vector<study::Example>& all) {
  std::vector<std::string> names;
  for (const study::Example& example : all) {
    if (is_called(example, name) || is_called(example, name, ".toml")) return example;
    names.push_back(example.name);
  }
  throw InputError(
      fmt::format("--from {}: there is no such study; {}", name, study::suggestion(name, names)));
}

}  // namespace

Outcome run_init(const Request& request) {
  const std::vector<study::Example> all = study::examples();
  if (request.list) {
    Outcome list;
    for (const study::Example& it : all)
      list.output += fmt::format("{:<24}{}\n", it.name, it.title);
    return list;
  }
  const study::Example& example = example_called(request.example.value_or("starter"), all);
  const std::string path = request.study.empty() ? "study.toml" : request.study;
  if (std::ranges::any_of(all, [&](const study::Example& it) { return is_called(it, path); })) {
    throw InputError(fmt::format(
        "{0}: names the file to write; for that study, run `lindley init --from {0}`", path));
  }
  if (struct stat old{}; !request.force && stat(path.c_str(), &old) == 0) {
    throw InputError(path + ": exists already; name another file, or replace it with --force");
  }
  check_writable(path);
  return {.output = fmt::format("Edit {1}, and then run:\n"
                                "  lindley check {0}\n"
                                "  lindley optimize {0} --out results\n",
                                as_shell_word(path), path),
          .files = {{path, example.text}}};
}

}  // namespace lindley::app
