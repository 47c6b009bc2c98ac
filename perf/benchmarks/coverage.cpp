// Whether the error bars tell the errors against quadrature.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "benchmarks/benchmarks.hpp"
#include "subjects/references.hpp"

namespace lindley::perf {
namespace {

Record coverage_of(const Reference& reference, double tolerance, std::uint64_t seeds) {
  const double percent = 100.0 / seeds;
  double eig = 0;
  double mean_score = 0;
  double warned = 0;
  double silent_misses = 0;
  std::vector<double> components(reference.gradient.size());
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const Evaluation result = evaluate(reference.subject.problem, reference.subject.design,
                                       {.gradient = true, .tolerance = tolerance, .seed = seed});
    const double score = (result.eig - reference.eig) / result.eig_se;
    mean_score += score / seeds;
    if (std::abs(score) <= 2) eig += percent;
    if (std::abs(score) > 2 && result.warnings.empty()) silent_misses += percent;
    if (!result.warnings.empty()) warned += percent;
    for (std::size_t i = 0; i < components.size(); ++i) {
      const double error = result.gradient[i] - reference.gradient[i];
      if (std::abs(error) <= 2 * result.gradient_se[i]) components[i] += percent;
    }
  }
  const auto [worst, best] = std::ranges::minmax(components);
  const double gradient = std::reduce(components.begin(), components.end()) / components.size();
  return {
      {reference.name, fmt::format("{}", tolerance)},
      {static_cast<double>(seeds), eig, gradient, worst, best, warned, silent_misses, mean_score}};
}

}  // namespace

Tables coverage(const Settings& settings) {
  Table table{.name = "coverage",
              .title = "Percent of seeds in which two standard errors cover the truth",
              .labels = {"study", "tolerance"},
              .columns = {{"seeds"},
                          {.name = "EIG", .better = Better::higher, .timed = false},
                          {.name = "gradient", .better = Better::higher, .timed = false},
                          {"its worst"},
                          {"its best"},
                          {"warned"},
                          {"EIG missed unwarned"},
                          {.name = "EIG's mean error / SE", .digits = 2}}};
  const Reference ryan = hourly();
  for (const double tolerance : {1e-2, 1e-3}) {
    table.rows.push_back(coverage_of(ryan, tolerance, settings.scaled(200)));
  }
  for (const Reference& hard : {curved_ridge(), many_modes()}) {
    table.rows.push_back(coverage_of(hard, 1e-2, settings.scaled(100)));
  }
  return {table};
}

}  // namespace lindley::perf
