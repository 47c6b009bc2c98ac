#include "cli/request.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <functional>
#include <limits>
#include <sstream>
#include <string_view>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "lindley/error.hpp"
#include "lindley/threads.hpp"
#include "lindley/version.hpp"

namespace lindley::app {
namespace {

constexpr const char* examples = R"(Examples:
  lindley init study.toml
  lindley check study.toml
  lindley optimize study.toml --out results
  lindley optimize study.toml --set design.samples=6 --json
  lindley evaluate study.toml --times 0.5,4,20 --gradient
  lindley evaluate study.toml --table visits.csv
  lindley compare study.toml --times 1,2,4,8 --times 0.5,4,20
  lindley sweep study.toml --from 2 --to 8
  lindley diagnose study.toml --set method.preset=goda2022
  lindley repeat results/result.json

`lindley COMMAND --help` lists a command's options.
Exit status: 0 done, 2 bad input, 1 other failure, 130 interrupted.)";

/// The value of an option. CLI11's own conversions would take -1 for a count and 010 for eight.
struct Value {
  std::string option;
  std::string text;

  [[noreturn]] void refuse(const std::string& rule) const {
    throw InputError(option + " " + text + ": " + rule);
  }

  template <class Number>
  [[nodiscard]] static std::optional<Number> parse(std::string_view word) {
    Number number{};
    const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
    return error == std::errc{} && end == word.end() ? std::optional(number) : std::nullopt;
  }

  [[nodiscard]] std::uint64_t as_count(std::uint64_t least, std::uint64_t most) const {
    const auto count = parse<std::uint64_t>(text);
    if (count && *count >= least && *count <= most) return *count;
    // A large count is easier to write as 1e6.
    const double real = parse<double>(text).value_or(-1);
    if (real != std::floor(real) || real < static_cast<double>(least) ||
        real > std::min(static_cast<double>(most), 0x1p53)) {
      refuse("must be a whole number from " + std::to_string(least) + " to " +
             std::to_string(most));
    }
    return static_cast<std::uint64_t>(real);
  }

  [[nodiscard]] double as_positive() const {
    const double number = parse<double>(text).value_or(0);
    if (!(number > 0 && std::isfinite(number))) refuse("must be a positive number");
    return number;
  }

  [[nodiscard]] std::string as_path() const {
    if (text.empty()) throw InputError(option + ": must not be empty");
    return text;
  }

  [[nodiscard]] study::Change as_change() const {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) refuse("must have the form table.key=value");
    return {text.substr(0, equals), text.substr(equals + 1)};
  }

  [[nodiscard]] std::vector<double> as_times() const {
    std::vector<double> times;
    std::istringstream words(text + ",");
    for (std::string word; std::getline(words >> std::ws, word, ',');) {
      const auto time = parse<double>(word.substr(0, word.find_last_not_of(" \t\n") + 1));
      if (!time) refuse("must be numbers with commas between them, as in 1,2,4");
      times.push_back(*time);
    }
    return times;
  }
};

CLI::Option* add_option(CLI::App& command, const std::string& name, const std::string& placeholder,
                        const std::string& help, const std::function<void(const Value&)>& take) {
  const CLI::callback_t callback = [name, take](const CLI::results_t& texts) {
    for (const std::string& text : texts) take(Value{name, text});
    return true;
  };
  return command.add_option(name, callback, help)->type_name(placeholder);
}

CLI::App& add_bare_command(CLI::App& app, Request& request, Command which, const std::string& name,
                           const std::string& help) {
  return *app.add_subcommand(name, help)->callback([&request, which] { request.command = which; });
}

CLI::Option* add_file(CLI::App& command, Request& request, const std::string& name,
                      const std::string& help) {
  return add_option(command, name, "", help,
                    [&](const Value& value) { request.study = value.as_path(); });
}

/// What every command that reads a study takes.
void add_input(CLI::App& command, Request& request) {
  add_file(command, request, "STUDY", "The study file, in TOML")->required();
  add_option(command, "--set", "KEY=VALUE", "Change a key of the study; may be repeated",
             [&](const Value& value) { request.changes.push_back(value.as_change()); })
      ->take_all();
  CLI::Option* table =
      add_option(command, "--table", "FILE", "Doses and times from a NONMEM-style table",
                 [&](const Value& value) { request.tables.push_back(value.as_path()); });
  add_option(command, "--id", "ID", "The subject to take from the table", [&](const Value& value) {
    request.id = value.text;
  })->needs(table);
  add_option(command, "--seed", "S", "The seed (default " + std::to_string(default_seed) + ")",
             [&](const Value& value) {
               request.seed = value.as_count(0, std::numeric_limits<std::uint64_t>::max());
             });
}

/// What every command with a result takes.
void add_output(CLI::App& command, Request& request) {
  add_option(command, "--threads", "N",
             "Threads to use (default: all, within a CPU quota); results do not change",
             [&](const Value& value) { request.threads = value.as_count(1, most_threads); });
  command.add_flag("--json", request.json, "Print one JSON object in place of the summary");
}

void add_report(CLI::App& command, Request& request) {
  CLI::Option* out =
      add_option(command, "--out", "DIR", "Write report.html, result.json and CSV files there",
                 [&](const Value& value) { request.out = value.as_path(); });
  command.add_flag("--force", request.force, "Replace even files that no run left in DIR")
      ->needs(out);
}

CLI::App& add_command(CLI::App& app, Request& request, Command which, const std::string& name,
                      const std::string& help) {
  CLI::App& command = add_bare_command(app, request, which, name, help);
  add_input(command, request);
  add_output(command, request);
  if (which != Command::check) add_report(command, request);
  return command;
}

CLI::Option* add_times(CLI::App& command, Request& request,
                       const std::string& help = "Sampling times, in place of the study's") {
  return add_option(command, "--times", "T1,T2,...", help,
                    [&](const Value& value) { request.times.push_back(value.as_times()); });
}

constexpr const char* search_tolerance = "0.001, or up to 0.005 on a hard study";

CLI::Option* add_tolerance(CLI::App& command, Request& request, const std::string& of = "the EIG",
                           const std::string& fallback = "0.001") {
  return add_option(command, "--tolerance", "E",
                    "The standard error of " + of + " to reach (default " + fallback + ")",
                    [&](const Value& value) { request.tolerance = value.as_positive(); });
}

CLI::Option* add_samples(CLI::App& command, Request& request, const std::string& help,
                         std::uint64_t least = 4) {
  return add_option(command, "--samples", "N", help, [&request, least](const Value& value) {
    request.samples = value.as_count(least, 10'000'000'000);
  });
}

void add_checkpoints(CLI::App& command, Request& request) {
  CLI::Option* file =
      add_option(command, "--checkpoint", "FILE", "Keep the state of the search in this file",
                 [&](const Value& value) { request.checkpoint = value.as_path(); });
  add_option(command, "--checkpoint-every", "SECONDS", "How often to write it (default 10)",
             [&](const Value& value) { request.checkpoint_every = value.as_positive(); })
      ->needs(file);
  command.add_flag("--resume", request.resume, "Go on from that file, if it exists")->needs(file);
}

void add_init(CLI::App& app, Request& request) {
  CLI::App& init = add_bare_command(app, request, Command::init, "init",
                                    "Write a commented study to start from");
  add_file(init, request, "FILE", "The file to write (default study.toml)");
  add_option(init, "--from", "NAME", "The shipped study to copy (default starter)",
             [&](const Value& value) { request.example = value.text; });
  init.add_flag("--list", request.list, "List the shipped studies, and write nothing");
  init.add_flag("--force", request.force, "Replace the file if it exists");
}

void add_commands(CLI::App& app, Request& request) {
  add_init(app, request);
  add_times(add_command(app, request, Command::check, "check",
                        "Check a study, and show how it was understood"),
            request);

  CLI::App& optimize = add_command(app, request, Command::optimize, "optimize",
                                   "Find the sampling times with the highest EIG");
  add_times(optimize, request);
  add_tolerance(optimize, request, "the EIG", search_tolerance);
  add_checkpoints(optimize, request);

  CLI::App& evaluate = add_command(app, request, Command::evaluate, "evaluate",
                                   "Estimate the EIG of given sampling times");
  add_times(evaluate, request);
  evaluate.add_flag("--gradient", request.gradient, "Also estimate the EIG's slope in each time");
  CLI::Option* tolerance = add_tolerance(evaluate, request);
  add_samples(evaluate, request, "Outer samples to draw, in place of a tolerance")
      ->excludes(tolerance);

  CLI::App& compare = add_command(app, request, Command::compare, "compare",
                                  "Compare schedules on common random numbers");
  add_times(compare, request,
            "A schedule; repeat it for each. A single one is compared with the study's")
      ->take_all();
  compare.get_option("--table")->take_all()->description(
      "Doses, and a schedule for each ID, from a NONMEM-style table; may be repeated");
  tolerance = add_tolerance(compare, request, "each difference from the first");
  add_samples(compare, request, "Outer samples per schedule, in place of a tolerance")
      ->excludes(tolerance);

  CLI::App& sweep = add_command(app, request, Command::sweep, "sweep",
                                "Find the best EIG for each number of samples");
  add_option(sweep, "--from", "N", "The fewest samples (default: 1, or the fixed ones)",
             [&](const Value& value) { request.from = value.as_count(1, study::most_samples); });
  add_option(sweep, "--to", "N", "The most samples (default: as many as the study has)",
             [&](const Value& value) { request.to = value.as_count(1, study::most_samples); });
  add_tolerance(sweep, request, "the EIG", search_tolerance);
  add_checkpoints(sweep, request);

  CLI::App& diagnose = add_command(app, request, Command::diagnose, "diagnose",
                                   "Show how the multilevel gradient converges, level by level");
  add_times(diagnose, request);
  add_option(diagnose, "--levels", "L", "The deepest level (default 8)",
             [&](const Value& value) { request.levels = value.as_count(3, 20); });
  add_samples(diagnose, request, "Outer samples at each level (default 10000)", 50);

  CLI::App& repeat = add_bare_command(app, request, Command::repeat, "repeat",
                                      "Repeat a run, and see that its numbers come out the same");
  add_file(repeat, request, "RESULT", "The result.json that --out wrote")->required();
  add_output(repeat, request);
  add_report(repeat, request);
}

/// Help with the first word that was not understood, if it was meant as a command or an option.
std::string nearest_names(const CLI::App& app) {
  const std::vector<std::string> unknown = app.remaining(true);
  if (unknown.empty()) return "";
  std::vector<std::string> names;
  if (app.get_subcommands().empty()) {
    for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  } else if (unknown.front().starts_with("--")) {
    const CLI::App& command = *app.get_subcommands().front();
    for (const CLI::Option* option : command.get_options()) {
      if (option->nonpositional()) names.push_back(option->get_name());
    }
  }
  return names.empty() ? "" : "; " + study::suggestion(unknown.front(), names);
}

}  // namespace

std::variant<Request, Reply> parse_arguments(int argc, const char* const* argv) {
  Request request;
  CLI::App app("Finds the sampling times with the highest expected information gain (EIG).",
               "lindley");
  app.set_version_flag("--version", "lindley " + std::string(version()) + " (" +
                                        std::string(instruction_set()) + ")");
  app.footer(examples);
  app.require_subcommand(0, 1);
  add_commands(app, request);

  const std::string hint = "\nSee `lindley --help`.";
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return Reply{app.help()};
  } catch (const CLI::CallForVersion& version) {
    return Reply{version.what() + std::string("\n")};
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what() + nearest_names(app) + hint);
  }
  if (app.get_subcommands().empty()) throw InputError("A command is required." + hint);
  return request;
}

// The command line checks a record's options like any others.
Request recalled(const Request& repeat) {
  const study::Record record = study::read_record(repeat.study);
  std::vector<std::string> words{"lindley", record.command, "result.json"};
  for (const study::Change& option : record.options)
    words.push_back("--" + option.key + "=" + option.value);
  std::vector<const char*> argv(words.size());
  std::ranges::transform(words, argv.begin(), &std::string::c_str);
  Request request;
  try {
    request = std::get<Request>(parse_arguments(static_cast<int>(argv.size()), argv.data()));
  } catch (const InputError& error) {
    throw InputError(record.path + ": " + error.what());
  }
  request.recorded = record;
  request.threads = repeat.threads;
  request.json = repeat.json;
  request.out = repeat.out;
  request.force = repeat.force;
  return request;
}

}  // namespace lindley::app
