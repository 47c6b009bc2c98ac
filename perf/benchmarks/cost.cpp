// What a sample costs on one thread, by model, method and level.
#include <cstdio>
#include <stdexcept>

#include "benchmarks/benchmarks.hpp"
#include "lindley/diagnose.hpp"
#include "subjects/job.hpp"
#include "subjects/studies.hpp"

namespace lindley::perf {
namespace {

Effort run_yardstick(const std::string& path) {
  double nanoseconds = 0;
  if (std::sscanf(output_of({path}).c_str(), " {\"ns_per_outer\": %lf", &nanoseconds) != 1 ||
      !(nanoseconds > 0)) {
    throw std::runtime_error(path + " did not print {\"ns_per_outer\": a positive number}");
  }
  return {.outer_samples = 1, .inner_samples = 1, .seconds = nanoseconds * 1e-9};
}

Table against_yardstick(const Settings& settings) {
  // A yardstick reports the best of its own repeats, so each turn of ours has repeats too.
  const Timed nested = on_threads(1, prepare({"nested M=1", settings.scaled(160000)}));
  const std::vector<Effort> efforts =
      fastest({[&] { return fastest({nested}, settings.rounds(15)).front(); },
               [&] { return run_yardstick(settings.yardstick); }},
              settings.rounds(5));
  const double own = ns_per_outer(efforts[0]);
  const double yardstick = ns_per_outer(efforts[1]);
  return {.name = "yardstick",
          .title = "The gradient of ryan on one thread, in turns with the yardstick",
          .labels = {"code"},
          .columns = {time_column("ns per outer"), {"time ratio", Better::lower}},
          .rows = {{{"nested M=1"}, {own, own / yardstick}}, {{"yardstick"}, {yardstick, 1}}}};
}

/// The shortest time of each level of a diagnosis. That of level 0 includes the pilot.
std::vector<double> level_seconds(const Subject& subject, DiagnoseOptions options, int rounds) {
  std::vector<double> seconds(options.levels + 1, INFINITY);
  for (int round = 0; round < rounds; ++round) {
    auto level = seconds.begin();
    double start = now();
    options.callback = [&](double /*fraction*/) {
      *level = std::min(*level, now() - start);
      ++level;
      start = now();
      return true;
    };
    diagnose(subject.problem, subject.design, options);
  }
  return seconds;
}

}  // namespace

Tables throughput(const Settings& settings) {
  Table table{.name = "throughput",
              .title = "The cost of a gradient on one thread",
              .labels = {"method", "study"},
              .columns = {{"outer samples/s"},
                          time_column("ns per inner"),
                          {"ratio to ryan", Better::lower}},
              .charts = {{"study", "ns per inner"}}};
  const Labels models{"ryan", "formula", "ODE", "warfarin", "emax"};
  for (const auto& [method, samples] :
       {std::pair("nested M=1", 65536U), {"goda2022", 65536U}, {"default", 16384U}}) {
    std::vector<Timed> runs;
    for (const std::string& model : models) {
      const std::uint64_t count = settings.scaled(model == "ODE" ? samples / 4 : samples);
      runs.push_back(on_threads(1, prepare({.method = method, .samples = count, .study = model})));
    }
    const std::vector<Effort> efforts = fastest(runs, settings.rounds(5));
    for (std::size_t m = 0; m < models.size(); ++m) {
      const double cost = ns_per_inner(efforts[m]);
      table.rows.push_back(
          {{method, models[m]},
           {1e9 / ns_per_outer(efforts[m]), cost, cost / ns_per_inner(efforts[0])}});
    }
  }
  if (settings.yardstick.empty()) return {table};
  return {table, against_yardstick(settings)};
}

Tables levels(const Settings& settings) {
  Table table{.name = "levels",
              .title = "The cost of each level of ryan's gradient on one thread",
              .labels = {"method", "level"},
              .columns = {{"inner samples"}, time_column("ns per inner")},
              .charts = {{"inner samples", "ns per inner"}}};
  const Subject ryan = load("ryan");
  // Taking off the time for a few samples takes off the pilot and the set-up.
  constexpr std::uint64_t few = 64;
  const std::uint64_t more = settings.scaled(4096);
  tbb::task_arena(1).execute([&] {
    for (const auto& [method, deepest] : {std::pair("goda2022", 8U), {"default", 4U}}) {
      DiagnoseOptions options{.method = method_named(method), .levels = deepest, .samples = few};
      const Diagnosis ladder = diagnose(ryan.problem, ryan.design, options);
      const std::vector<double> fixed = level_seconds(ryan, options, settings.rounds(5));
      options.samples += more;
      const std::vector<double> seconds = level_seconds(ryan, options, settings.rounds(5));
      for (const LevelDiagnosis& level : ladder.levels) {
        const Effort effort{more, more * level.inner_samples,
                            seconds[level.level] - fixed[level.level]};
        table.rows.push_back({{method, std::to_string(level.level)},
                              {static_cast<double>(level.inner_samples), ns_per_inner(effort)}});
      }
    }
  });
  return {table};
}

}  // namespace lindley::perf
