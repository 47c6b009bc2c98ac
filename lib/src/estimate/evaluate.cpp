#include "lindley/evaluate.hpp"

#include "estimate/pilot.hpp"
#include "estimate/rounds.hpp"
#include "parallel/together.hpp"
#include "support/require.hpp"
#include "support/stopwatch.hpp"

namespace lindley {

Evaluation evaluate(const Problem& problem, std::span<const double> design,
                    const EvaluateOptions& options) {
  using namespace detail;
  return together(problem.team(), [&] {
    const Stopwatch stopwatch;
    require_design("design", design, problem.design_size());
    require_positive("tolerance", options.tolerance);
    if (options.samples) require_samples("samples", *options.samples);

    Evaluation result;
    const Output output = options.gradient ? Output::gradient : Output::eig_only;
    Engine engine =
        tuned_engine(problem, design, options.method, output, options.seed, result.effort);
    Rounds rounds(engine, design, {options.tolerance, options.samples},
                  {options.seed, Purpose::estimate});
    while (rounds.advance() && go_on(problem.team(), options.callback, rounds.fraction())) {
    }
    Outcome outcome = rounds.outcome();

    result.eig = outcome.mean[0];
    result.eig_se = outcome.se[0];
    result.gradient.assign(outcome.mean.begin() + 1, outcome.mean.end());
    result.gradient_se.assign(outcome.se.begin() + 1, outcome.se.end());
    result.method = engine.recipe().method;
    result.warnings = std::move(outcome.warnings);
    result.effort.seconds = stopwatch.seconds();
    return result;
  });
}

}  // namespace lindley
