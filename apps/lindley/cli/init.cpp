#include "cli/init.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>
#include <sys/stat.h>

#include "document/document.hpp"
#include "embedded/embedded.hpp"
#include "files/atomic_file.hpp"
#include "lindley/error.hpp"

namespace lindley::app {
namespace {

std::string list_shipped() {
  std::string text;
  for (const auto [name, study] : shipped_studies()) {
    text += fmt::format("{:<24}{}\n", name, parse_document(study, "").at("title").as_text());
  }
  return text;
}

Words shipped_names() {
  Words names;
  for (const EmbeddedStudy& study : shipped_studies()) names.push_back(study.name);
  return names;
}

/// So that a shell takes it for one argument, and the program not for an option.
std::string as_shell_word(std::string path) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("._-/").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (path.starts_with('-')) path.insert(0, "./");
  return std::ranges::all_of(path, is_plain) ? path : "'" + replaced(path, "'", "'\\''") + "'";
}

}  // namespace

Outcome run_init(const Request& request) {
  if (request.list) return {list_shipped()};
  const Words names = shipped_names();
  const std::size_t position =
      position_among(names, replaced(request.example.value_or("starter"), ".toml", ""));
  if (position == names.size()) {
    const std::string name = request.example.value_or("");
    throw InputError(
        fmt::format("--from {}: there is no such study; {}", name, suggestion(name, names)));
  }
  const std::string path = request.study.empty() ? "study.toml" : request.study;
  if (is_among_in_any_case(names, path)) {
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
          .files = {{path, std::string(shipped_studies()[position].text)}}};
}

}  // namespace lindley::app
