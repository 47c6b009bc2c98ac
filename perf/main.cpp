// Runs the chosen benchmarks, and prints, saves and judges their tables.
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <exception>
#include <filesystem>
#include <fstream>
#include <optional>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/chrono.h>
#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>
#include <unistd.h>

#include "benchmarks/benchmarks.hpp"
#include "files/atomic_file.hpp"
#include "lindley/error.hpp"
#include "lindley/version.hpp"
#include "results/formats.hpp"
#include "results/verdicts.hpp"
#include "subjects/job.hpp"

namespace lindley::perf {
namespace {

enum ExitStatus { done, failure, bad_input, regression };

using Benchmark = Tables (*)(const Settings&);
const std::vector<std::pair<std::string, Benchmark>> benchmarks{{"throughput", throughput},
                                                                {"levels", levels},
                                                                {"shares", shares},
                                                                {"threads", threads},
                                                                {"ranks", ranks},
                                                                {"projection", projection},
                                                                {"growth", growth},
                                                                {"efficiency", efficiency},
                                                                {"coverage", coverage},
                                                                {"search", search},
                                                                {"studies", studies},
                                                                {"jax", jax},
                                                                {"pyro", pyro}};

struct Options {
  Settings settings;
  Labels chosen;
  std::string out;
  std::string saved;
  double threshold = 30;
  std::string request;
};

void declare(CLI::App& app, Options& options) {
  Settings& settings = options.settings;
  const CLI::Validator program(
      [](const std::string& path) {
        const bool runs = std::filesystem::is_regular_file(path) && access(path.c_str(), X_OK) == 0;
        return runs ? "" : path + " is not an executable file";
      },
      "PROGRAM");
  const auto absolute = [](const std::string& path) {
    return std::filesystem::absolute(path).string();
  };
  settings.threads = tbb::this_task_arena::max_concurrency();

  app.add_option("benchmarks", options.chosen, "Those to run; all by default")
      ->check(CLI::IsMember(benchmarks));
  app.add_flag("--quick", settings.quick, "A smoke run, too short for its figures to count");
  app.add_option("--threads", settings.threads, "The most threads and ranks to use")
      ->check(CLI::Range(1, settings.threads));
  app.add_option("--out", options.out, "A new or empty folder for the JSON and the plots");
  app.add_option("--compare", options.saved, "The run.json of an earlier run")
      ->check(CLI::ExistingFile);
  app.add_option("--threshold", options.threshold, "The percent by which a figure may worsen")
      ->check(CLI::Range(0.0, 1000.0))
      ->capture_default_str();
  app.add_option("--yardstick", settings.yardstick,
                 "Prints {\"ns_per_outer\": ...}, and is timed in turns with `throughput`")
      ->transform(absolute)
      ->check(program);
  app.add_option("--python", settings.python, "Has JAX and Pyro; `scripts/perf --peers` sets it")
      ->transform(absolute)
      ->check(program);
  app.add_option("--serve", options.request)->group("");
}

void check(const Options& options) {
  if (std::isnan(options.threshold))
    throw InputError("--threshold is nan; it must be from 0 to 1000");
  for (const std::string& name : options.chosen) {
    if ((name == "jax" || name == "pyro") && options.settings.python.empty())
      throw InputError(name + " needs its packages: run scripts/perf --peers, or give --python");
    if (name == "ranks" && std::string_view(LINDLEY_MPIEXEC).empty())
      throw InputError("ranks needs a build with LINDLEY_MPI");
  }
}

std::optional<Run> read_saved_run(const Options& options) {
  if (options.saved.empty()) return std::nullopt;
  std::ifstream file(options.saved);
  Run saved = run_from_json({std::istreambuf_iterator<char>(file), {}}, options.saved);
  if (saved.quick != options.settings.quick) {
    throw InputError(fmt::format("{} is of a {} run; both runs or neither must have --quick",
                                 options.saved, saved.quick ? "quick" : "full"));
  }
  return saved;
}

void make_empty_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw InputError(fmt::format("--out: cannot make {}: {}", path, error.message()));
  if (!std::filesystem::is_empty(path))
    throw InputError(fmt::format("--out: {} holds files; it must be new or empty", path));
}

int run_benchmarks(const Options& options) {
  const Settings& settings = options.settings;
  check(options);
  const std::optional<Run> saved = read_saved_run(options);
  const std::tm start = fmt::gmtime(std::time(nullptr));
  const std::string folder =
      options.out.empty() ? fmt::format("perf-{:%Y%m%d-%H%M%S}", start) : options.out;
  make_empty_folder(folder);

  Run run{std::string(version()),
          fmt::format("{:%F %T} UTC", start),
          {processor_name(), std::string(instruction_set()), settings.threads},
          settings.quick};
  fmt::print("Lindley {} ({}) on {} threads of {}\n\n", run.version, run.machine.instruction_set,
             run.machine.threads, run.machine.processor);
  // Each table is saved at once, so a run that is stopped keeps what it has.
  const auto publish = [&](const Table& table) {
    run.tables.push_back(table);
    if (table.printed) fmt::print("{}\n", to_text(table));
    std::fflush(stdout);
    app::write_atomically(folder + "/run.json", to_json(run));
    if (!table.charts.empty())
      app::write_atomically(folder + "/" + table.name + ".svg", to_svg(table));
  };

  ExitStatus status = done;
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism,
                                  static_cast<std::size_t>(settings.threads));
  for (const auto& [name, benchmark] : benchmarks) {
    if (!options.chosen.empty() && std::ranges::count(options.chosen, name) == 0) continue;
    try {
      const double begin = now();
      const Tables tables = benchmark(settings);
      fmt::print(stderr, "[{}: {}]\n", name,
                 tables.empty() ? "not available" : fmt::format("{:.1f} s", now() - begin));
      std::ranges::for_each(tables, publish);
    } catch (const std::exception& error) {
      fmt::print(stderr, "lindley-perf: {} failed: {}\n", name, error.what());
      status = failure;
    }
  }
  publish(targets(run));
  if (saved) {
    const Comparison comparison = compare_runs(*saved, run, options.threshold / 100);
    publish(comparison.changes);
    if (status == done && comparison.regressions > 0) status = regression;
  }
  fmt::print("The JSON and the plots are in {}\n", folder);
  return status;
}

}  // namespace
}  // namespace lindley::perf

int main(int argc, char** argv) try {
  using namespace lindley::perf;
  CLI::App app("Lindley's benchmarks. Run them on an otherwise idle machine.");
  Options options;
  declare(app, options);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? done : bad_input;
  }
  if (options.request.empty()) return run_benchmarks(options);
  serve(options.request);
  return done;
} catch (const std::exception& error) {
  using namespace lindley::perf;
  fmt::print(stderr, "lindley-perf: {}\n", error.what());
  return dynamic_cast<const lindley::InputError*>(&error) != nullptr ? bad_input : failure;
}
