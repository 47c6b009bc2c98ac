// How small the gradient's error against quadrature is for the time, pilot runs included.
#include <cmath>

#include <fmt/format.h>

#include "benchmarks/benchmarks.hpp"
#include "lindley/diagnose.hpp"
#include "subjects/references.hpp"

namespace lindley::perf {
namespace {

/// Means over seeds.
struct Accuracy {
  double squared_error = 0;
  double seconds = 0;
};

Accuracy accuracy_of(const Reference& reference, const std::string& method, std::uint64_t samples,
                     std::uint64_t seeds) {
  Accuracy mean;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const Evaluation result = evaluate(
        reference.subject.problem, reference.subject.design,
        {.method = method_named(method), .gradient = true, .samples = samples, .seed = seed});
    mean.squared_error += reference.squared_error(result.gradient) / seeds;
    mean.seconds += result.effort.seconds / seeds;
  }
  return mean;
}

Table error_times_time(const Settings& settings) {
  Table table{.name = "efficiency",
              .title = "The gradient's mean squared error times seconds",
              .labels = {"design"},
              .columns = {{.name = "goda2022", .digits = 2},
                          {"default", Better::lower, true, 2},
                          {"ratio"},
                          {.name = "default's beta", .better = Better::higher, .timed = false},
                          {.name = "its SE", .digits = 1}}};
  for (const Reference& reference : {hourly(), papers_optimum()}) {
    const auto product = [&](const std::string& method, std::uint64_t samples) {
      const Accuracy mean = accuracy_of(reference, method, samples, settings.scaled(16));
      return mean.squared_error * mean.seconds;
    };
    const double preset = product("goda2022", 200000);
    const double own = product("default", 30000);
    const Diagnosis diagnosis = diagnose(reference.subject.problem, reference.subject.design,
                                         {.levels = 6, .samples = settings.scaled(4000)});
    table.rows.push_back(
        {{reference.name}, {preset, own, preset / own, diagnosis.beta, diagnosis.beta_se}});
  }
  return table;
}

/// Doubles the samples until the error is small enough, or a run takes too long.
Tables time_to_error(const Settings& settings) {
  constexpr double goal = 0.02;
  const double longest = settings.quick ? 0.02 : 0.25;
  Table summary{.name = "error",
                .title = fmt::format("Time to an RMS error of {} in ryan's gradient", goal),
                .labels = {"method"},
                .columns = {{"outer samples"}, {"RMS error"}, {"seconds"}, {"time ratio"}}};
  Table curves{.name = "error-curves",
               .title = "The gradient's error against time",
               .labels = {"method", "outer samples"},
               .columns = {{"seconds"}, {"RMS error"}},
               .charts = {{"seconds", "RMS error"}},
               .printed = false};
  const Reference reference = hourly();
  double base_seconds = 0;
  for (const char* method : {"default", "goda2022", "nested M=1", "nested M=16", "nested M=128"}) {
    for (std::uint64_t samples = 64;; samples *= 2) {
      const auto [squared_error, seconds] =
          accuracy_of(reference, method, samples, settings.scaled(8));
      const double error = std::sqrt(squared_error);
      curves.rows.push_back({{method, std::to_string(samples)}, {seconds, error}});
      if (error > goal && seconds < longest) continue;
      if (summary.rows.empty()) base_seconds = seconds;
      summary.rows.push_back(
          {{method},
           {static_cast<double>(samples), error, seconds, seconds / base_seconds},
           error > goal ? "not reached: a lower bound" : ""});
      break;
    }
  }
  return {summary, curves};
}

}  // namespace

Tables efficiency(const Settings& settings) {
  Tables tables = time_to_error(settings);
  tables.push_back(error_times_time(settings));
  return tables;
}

}  // namespace lindley::perf
