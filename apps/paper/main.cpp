#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>
#include <unistd.h>

#include "lindley/threads.hpp"
#include "paper/figures.hpp"
#include "paper/findings.hpp"

namespace {

using namespace lindley::paper;
using std::filesystem::path;

enum ExitStatus { done = 0, failure = 1, bad_input = 2 };

void save(const path& file, const std::string& text) {
  std::ofstream stream(file, std::ios::binary);
  if (!(stream << text << std::flush)) throw std::runtime_error("cannot write " + file.string());
}

/// A terminal sees each stage count up. A log gets one line per stage.
void show_progress(std::string_view stage, std::size_t finished, std::size_t jobs) {
  if (isatty(STDERR_FILENO) != 0) {
    fmt::print(stderr, "\r{}: {} of {}{}", stage, finished, jobs, finished == jobs ? "\n" : "");
  } else if (finished == 0) {
    fmt::print(stderr, "{}\n", stage);
  }
}

std::string preamble(const Budget& budget, std::uint64_t seed) {
  std::string text = fmt::format("Seed {}; {} runs of each estimator.\n", seed, budget.runs);
  text += fmt::format("Test case: runs to M t = {}; beta from {} samples a level.\n",
                      budget.test_cost, budget.test_level_samples);
  text += fmt::format(
      "PK: cluster sizes at iteration {}; up to {} runs with the commonest sizes go on to {};\n"
      "beta from {} samples a level.\n",
      budget.pk_short_iterations, budget.pk_long_runs, budget.pk_iterations,
      budget.pk_level_samples);
  return text + "+- is a standard error; [ ] is the range of beta over tenths of the samples.\n";
}

void reproduce(const Budget& budget, std::uint64_t seed, const path& folder) {
  std::string report;
  const auto say = [&](const std::string& text) {
    save(folder / "comparison.md", report += text);
    if (std::fputs(text.c_str(), stdout) == EOF || std::fflush(stdout) == EOF) {
      throw std::runtime_error("cannot write to standard output");
    }
  };
  const auto publish = [&](const auto& results) {
    for (const Exhibit& exhibit : exhibits(results)) {
      save(folder / (exhibit.name + ".csv"), exhibit.data.text());
      save(folder / (exhibit.name + ".svg"), to_svg(exhibit.figure));
    }
    say('\n' + to_text(findings(results)));
  };

  std::filesystem::create_directories(folder);
  say(preamble(budget, seed));  // and so an unwritable folder is noticed before the work
  Runner runner(seed, show_progress);
  publish(run_test_case(budget, runner));
  publish(run_pk_case(budget, runner));
  fmt::print(stderr, "The figures and the tables are in {}\n", folder.string());
}

}  // namespace

int main(int argc, char** argv) {
  std::string folder = "paper-results";
  std::int64_t seed = lindley::default_seed;  // signed, or CLI11 would wrap a negative one round
  std::size_t threads = 0;
  bool full = false;
  bool smoke = false;

  CLI::App app("Redoes the experiments of Goda, Hironaka, Kitade and Foster (2022).");
  app.add_option("--out", folder, "The folder for the figures and tables")->capture_default_str();
  auto* full_flag =
      app.add_flag("--full", full, "The paper's budget, which takes days of CPU time");
  app.add_flag("--smoke", smoke, "A tiny budget, only to see the program work")
      ->excludes(full_flag);
  app.add_option("--seed", seed, "The results depend on it, and not on the threads")
      ->check(CLI::Range(std::int64_t{0}, INT64_MAX).description(""))
      ->capture_default_str();
  app.add_option("--threads", threads, "By default all cores, within a CPU quota")
      ->check(CLI::Range(1, 4096));

  try {
    app.parse(argc, argv);
    const Budget& budget = full ? full_budget : smoke ? smoke_budget : default_budget;
    lindley::with_threads(std::min(threads, lindley::most_threads),
                          [&](const lindley::Threads&) { reproduce(budget, seed, folder); });
    return done;
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? done : bad_input;
  } catch (const std::exception& error) {
    fmt::print(stderr, "lindley-paper: {}\n", error.what());
    return failure;
  }
}
