#include "lindley/evaluate.hpp"

#include "multilevel/pilot.hpp"
#include "multilevel/rough.hpp"
#include "multilevel/verified.hpp"
#include "parallel/together.hpp"
#include "support/require.hpp"
#include "support/stopwatch.hpp"

namespace lindley {

Evaluation evaluate(const Problem& problem, std::span<const double> design,
                    const EvaluateOptions& options) {
  using namespace detail;
  return together(problem, [&] {
    const Stopwatch stopwatch;
    require_design("design", design, problem.design_size());
    require_positive("tolerance", options.tolerance);
    if (options.samples) require_samples("samples", *options.samples);

    Evaluation result;
    const Output output = options.gradient ? Output::gradient : Output::value;
    Verified verified(problem, options.seed, result.effort);
    std::optional<Outcome> found;
    const bool finished = finishes([&] {
      const Target target{options.tolerance, options.samples};
      verified.verify(design, output, tolerance_of(target));
      Engine engine = tuned_engine(verified.problem(), design, options.method, output, options.seed,
                                   result.effort);
      Rounds rounds(engine, design, target, {options.seed, Purpose::estimate});
      rounds.run([&] { return go_on(problem.team(), options.callback, rounds.fraction()); });
      found = verified.covering(rounds.outcome());
      result.method = engine.recipe().method;
    });
    if (!finished) {
      found = rough_estimate(verified.problem(), design, output, options.seed, result.effort);
      result.method = rough_method();
    }
    if (!found) throw Interrupted();
    Outcome& outcome = *found;

    result.eig = outcome.mean[0];
    result.eig_se = outcome.se[0];
    result.gradient.assign(outcome.mean.begin() + 1, outcome.mean.end());
    result.gradient_se.assign(outcome.se.begin() + 1, outcome.se.end());
    result.warnings = std::move(outcome.warnings);
    result.effort.seconds = stopwatch.seconds();
    return result;
  });
}

}  // namespace lindley
