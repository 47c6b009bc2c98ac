#include "lindley/diagnose.hpp"

#include <cmath>

#include "lindley/error.hpp"
#include "multilevel/level_history.hpp"
#include "multilevel/pilot.hpp"
#include "multilevel/verified.hpp"
#include "parallel/together.hpp"
#include "support/require.hpp"
#include "support/stopwatch.hpp"

namespace lindley {
namespace {

using namespace detail;

LevelDiagnosis describe_level(std::size_t level, const Rung& rung, const Tally& tally) {
  const MeanSquare correction = mean_square(tally, Part::vector);
  const MeanSquare estimate = mean_square(tally.mean(Tally::estimate_squares),
                                          tally.mean(Tally::estimate_fourth_powers), tally.count());
  return {.level = level,
          .inner_samples = rung.inner_samples,
          .cost = tally.mean(Tally::evaluations),
          .estimate_mean_square = estimate.value,
          .estimate_mean_square_se = estimate.se,
          .correction_mean_square = correction.value,
          .correction_mean_square_se = correction.se,
          .kurtosis = correction.kurtosis,
          .effective_samples = tally.mean(Tally::effective_inner_samples)};
}

}  // namespace

Diagnosis diagnose(const Problem& problem, std::span<const double> design,
                   const DiagnoseOptions& options) {
  return together(problem, [&] {
    const Stopwatch stopwatch;
    require_design("design", design, problem.design_size());
    require(options.levels >= 3 && options.levels <= 24, "levels",
            static_cast<double>(options.levels), "from 3 to 24");
    require_samples("samples", options.samples, 50);
    if (options.method.estimator == Estimator::nested) {
      throw InputError("the nested estimator has no levels to diagnose");
    }

    Diagnosis result;
    Verified verified(problem, options.seed, result.effort);
    verified.verify(design, Output::gradient, side_tolerance, side_samples);
    Engine engine(verified.problem(),
                  run_pilot(verified.problem(), design, options.method, Output::gradient,
                            {options.seed, Purpose::pilot}, result.effort),
                  Output::gradient, result.effort, true);
    LevelHistory history(engine);
    for (std::size_t level = 0; level <= options.levels; ++level) {
      const Plan plan{.strata = {{level, options.samples, static_cast<double>(options.samples)}}};
      Tallies tallies;
      const Job job{design, &plan, {options.seed, Purpose::diagnosis}};
      if (!finishes([&] { tallies = engine.run(job); })) break;
      history.add(plan, tallies);
      result.levels.push_back(describe_level(level, engine.recipe().rung(level), tallies.front()));
      const double fraction =
          std::exp2(static_cast<double>(level) - static_cast<double>(options.levels));
      if (!go_on(problem.team(), options.callback, fraction)) break;
    }

    if (result.levels.empty()) throw Interrupted();
    const Decay decay = history.decay(Part::vector).value_or(Decay{NAN, NAN});
    result.beta = decay.beta;
    result.beta_se = decay.se;
    result.method = engine.recipe().method;
    result.warnings = history.warnings(0);
    verified.warn(result.warnings);
    result.effort.seconds = stopwatch.seconds();
    return result;
  });
}

}  // namespace lindley
