// Evaluations and searches from C, and their results.
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "black_box/steps.hpp"
#include "c/boundary.hpp"
#include "c/problem.hpp"
#include "lindley/check_derivatives.hpp"
#include "lindley/error.hpp"
#include "lindley/optimize.hpp"
#include "lindley/threads.hpp"
#include "support/require.hpp"

struct LindleyResult {
  std::vector<double> design;
  lindley::Estimate estimate;
  std::vector<lindley::Warning> warnings;
  std::size_t threads = 0;
};

namespace lindley::detail {
namespace {

/// The settings that evaluations and searches have in common.
template <class Options>
Options options_from_c(const LindleyOptions& given) {
  Options options;
  if (given.tolerance != 0) options.tolerance = given.tolerance;
  if (given.seed != 0) options.seed = given.seed;
  return options;
}

LindleyResult evaluate_from_c(const LindleyProblem& problem, std::span<const double> design,
                              const LindleyOptions& given) {
  auto options = options_from_c<EvaluateOptions>(given);
  options.gradient = given.gradient != 0;
  if (given.samples != 0) options.samples = given.samples;
  if (given.progress != nullptr) {
    options.callback = [&](double fraction) {
      return given.progress(fraction, given.context) == 0;
    };
  }
  const Evaluation result = evaluate(problem.problem, design, options);
  return {{design.begin(), design.end()}, result, result.warnings};
}

LindleyResult optimize_from_c(const LindleyProblem& problem, std::span<const double> start,
                              const LindleyOptions& given) {
  auto options = options_from_c<OptimizeOptions>(given);
  if (given.iterations != 0) options.limits.iterations = given.iterations;
  if (given.seconds != 0) options.limits.seconds = given.seconds;
  if (given.progress != nullptr) {
    options.callback = [&](const Progress& progress) {
      return given.progress(progress.fraction, given.context) == 0;
    };
  }
  const Optimum best = optimize(problem.problem, start, problem.region, options);
  return {best.design, {best.eig, best.eig_se, {}, {}}, best.warnings};
}

/// The model's code may rely on its bounds.
std::span<const double> design_from_c(const LindleyProblem& problem, const double* first,
                                      std::size_t count) {
  const std::vector<Interval>& bounds = problem.region.bounds();
  require_size("design", count, bounds.size());
  const auto design = array_at("design", first, count);
  for (std::size_t i = 0; i < count; ++i) require_in_bounds(i, design[i], bounds[i]);
  return design;
}

LindleyResult on_threads_from_c(const LindleyOptions& given, const auto& question) {
  require(given.threads >= 0 && std::cmp_less_equal(given.threads, most_threads), "options.threads",
          static_cast<double>(given.threads),
          "from 1 to " + std::to_string(most_threads) + ", or 0 for the default");
  LindleyResult result;
  with_threads(static_cast<std::size_t>(given.threads), [&](const Threads& threads) {
    result = question();
    result.threads = threads.count;
    if (threads.warning) result.warnings.push_back(*threads.warning);
  });
  return result;
}

LindleyStatus answer_to_c(const char* function, const auto& question, const LindleyProblem* problem,
                          std::size_t count, const double* design, const LindleyOptions* options,
                          LindleyResult** result) {
  return guarded(function, [&] {
    hand_out("result", result, [&] {
      const LindleyProblem& asked = pointee("problem", problem);
      const auto given = options != nullptr ? read_sized("options", options) : LindleyOptions{};
      return on_threads_from_c(
          given, [&] { return question(asked, design_from_c(asked, design, count), given); });
    });
  });
}

const LindleyResult& result_or_none(const LindleyResult* result) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  static const LindleyResult none{{}, {nan, nan, {}, {}}, {}};
  return result != nullptr ? *result : none;
}

const double* first_or_null(const std::vector<double>& numbers) {
  return numbers.empty() ? nullptr : numbers.data();
}

}  // namespace
}  // namespace lindley::detail

namespace detail = lindley::detail;

LindleyStatus lindley_evaluate(const LindleyProblem* problem, size_t count, const double* design,
                               const LindleyOptions* options, LindleyResult** result) {
  return detail::answer_to_c(__func__, detail::evaluate_from_c, problem, count, design, options,
                             result);
}

LindleyStatus lindley_optimize(const LindleyProblem* problem, size_t count, const double* start,
                               const LindleyOptions* options, LindleyResult** result) {
  return detail::answer_to_c(__func__, detail::optimize_from_c, problem, count, start, options,
                             result);
}

LindleyStatus lindley_check_derivatives(const LindleyProblem* problem, size_t count,
                                        const double* design) {
  return detail::guarded(__func__, [&] {
    const LindleyProblem& asked = detail::pointee("problem", problem);
    const lindley::DerivativeCheck check =
        lindley::check_derivatives(asked.problem, detail::design_from_c(asked, design, count));
    if (check.passed()) return;
    const auto& first = check.mismatches.front();
    throw lindley::ModelError(first.derivative + " is " + detail::text(first.reported) +
                                  ", but finite differences give " +
                                  detail::text(first.finite_difference),
                              first.parameters);
  });
}

double lindley_result_eig(const LindleyResult* result) {
  return detail::result_or_none(result).estimate.eig;
}

double lindley_result_eig_se(const LindleyResult* result) {
  return detail::result_or_none(result).estimate.eig_se;
}

const double* lindley_result_design(const LindleyResult* result) {
  return detail::first_or_null(detail::result_or_none(result).design);
}

const double* lindley_result_gradient(const LindleyResult* result) {
  return detail::first_or_null(detail::result_or_none(result).estimate.gradient);
}

const double* lindley_result_gradient_se(const LindleyResult* result) {
  return detail::first_or_null(detail::result_or_none(result).estimate.gradient_se);
}

size_t lindley_result_threads(const LindleyResult* result) {
  return detail::result_or_none(result).threads;
}

const char* lindley_result_warning(const LindleyResult* result, size_t index) {
  const auto& warnings = detail::result_or_none(result).warnings;
  return index < warnings.size() ? warnings[index].message.c_str() : nullptr;
}

void lindley_result_free(LindleyResult* result) { delete result; }
