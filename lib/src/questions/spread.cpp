#include "lindley/spread.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "criteria/information_gain.hpp"
#include "multilevel/pilot.hpp"
#include "multilevel/verified.hpp"
#include "parallel/together.hpp"
#include "support/require.hpp"
#include "support/stopwatch.hpp"

namespace lindley {

PosteriorSpread posterior_spread(const Problem& problem, std::span<const double> design,
                                 const SpreadOptions& options) {
  using namespace detail;
  return together(problem, [&] {
    const Stopwatch stopwatch;
    require_design("design", design, problem.design_size());
    require_samples("samples", options.samples);

    PosteriorSpread result;
    constexpr Output output = Output::value;
    const Problem asked = Criterion::given_to(problem, with_posterior_variances());
    Verified verified(asked, options.seed, result.effort);
    verified.verify(design, output, side_tolerance, side_samples);
    Engine engine =
        tuned_engine(verified.problem(), design, {}, output, options.seed, result.effort);
    Rounds rounds(engine, design, {.samples = options.samples}, {options.seed, Purpose::estimate});
    while (rounds.advance()) {
    }
    Outcome variances = verified.covering(rounds.outcome());
    for (std::size_t k = 1; k < variances.mean.size(); ++k) {
      const double variance = std::max(0.0, variances.mean[k]);
      result.sd.push_back(std::sqrt(variance));
      result.sd_se.push_back(std::sqrt(variance + variances.se[k]) - std::sqrt(variance));
    }
    result.warnings = std::move(variances.warnings);
    result.effort.seconds = stopwatch.seconds();
    return result;
  });
}

}  // namespace lindley
