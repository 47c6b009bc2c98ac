// Errors against quadrature: how small they are for the time, and whether the error bars tell them.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "benchmarks.hpp"
#include "lindley/diagnose.hpp"
#include "subject.hpp"

namespace lindley::perf {
namespace {

/// The gradient's mean squared error times the mean wall time, pilot runs included.
double error_times_time(const Reference& reference, const Method& method, std::uint64_t samples) {
  constexpr int seeds = 16;
  const Problem problem = load("ryan").problem;
  double squared_error = 0;
  double seconds = 0;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const Evaluation result =
        evaluate(problem, reference.times,
                 {.method = method, .gradient = true, .samples = samples, .seed = seed});
    for (std::size_t i = 0; i < result.gradient.size(); ++i) {
      squared_error += std::pow(result.gradient[i] - reference.gradient[i], 2) / seeds;
    }
    seconds += result.effort.seconds / seeds;
  }
  return squared_error * seconds;
}

}  // namespace

void efficiency() {
  fmt::print(
      "Mean squared error of the gradient times seconds, over 16 "
      "seeds\n{:<22}{:>12}{:>12}{:>10}{:>18}\n",
      "design", "goda2022", "default", "ratio", "default's beta");
  for (const Reference& reference : {hourly(), papers_optimum()}) {
    const double preset = error_times_time(reference, Method::goda2022(), 200000);
    const double own = error_times_time(reference, {}, 30000);
    const Diagnosis diagnosis =
        diagnose(load("ryan").problem, reference.times, {.levels = 6, .samples = 4000});
    fmt::print("{:<22}{:>12.2e}{:>12.2e}{:>10.0f}{:>10.2f} +- {:.2f}\n", reference.name, preset,
               own, preset / own, diagnosis.beta, diagnosis.beta_se);
  }
}

void coverage() {
  constexpr int seeds = 200;
  const Reference reference = hourly();
  const Problem problem = load("ryan").problem;
  fmt::print(
      "How often two standard errors cover the truth at {}, over {} "
      "seeds\n{:<12}{:>8}{:>10}{:>22}{:>10}\n",
      reference.name, seeds, "tolerance", "EIG", "gradient", "worst, best component", "warnings");
  for (const double tolerance : {1e-2, 1e-3}) {
    int eig = 0;
    int warned = 0;
    std::vector<int> components(reference.gradient.size());
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      const Evaluation result = evaluate(problem, reference.times,
                                         {.gradient = true, .tolerance = tolerance, .seed = seed});
      eig += std::abs(result.eig - reference.eig) <= 2 * result.eig_se ? 1 : 0;
      warned += result.warnings.empty() ? 0 : 1;
      for (std::size_t i = 0; i < components.size(); ++i) {
        components[i] +=
            std::abs(result.gradient[i] - reference.gradient[i]) <= 2 * result.gradient_se[i] ? 1
                                                                                              : 0;
      }
    }
    const auto percent = [](double count) { return 100 * count / seeds; };
    const auto [worst, best] = std::minmax_element(components.begin(), components.end());
    const double mean = std::accumulate(components.begin(), components.end(), 0.0) /
                        static_cast<double>(components.size());
    fmt::print("{:<12}{:>7.1f}%{:>9.1f}%{:>14.1f}%,{:>5.1f}%{:>10}\n", tolerance, percent(eig),
               percent(mean), percent(*worst), percent(*best), warned);
  }
}

}  // namespace lindley::perf
