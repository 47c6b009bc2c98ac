// How many outer samples each level gets. The levels are drawn before the work, so that a batch
// holds samples of one level, and the estimate is the sum of each level's total over its *expected*
// count. There is no deepest level: a cap would bring back the bias.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "multilevel/recipe.hpp"
#include "multilevel/tally.hpp"
#include "random/key.hpp"

namespace lindley::detail {

struct Stratum {
  std::size_t level = 0;
  std::uint64_t count = 0;
  double expected = 0;       ///< for a scramble, that of all scrambles together
  std::size_t scramble = 0;  ///< from 1 for a set of Sobol points; 0 for pseudo-random ones
};

struct Plan {
  std::vector<Stratum> strata;  ///< deepest first
  bool independent = false;     ///< each outer sample drew its own level
};

/// A level with Sobol points has at least `scrambles` sets of them, whose spread gives its error.
Plan draw_plan(const Recipe& recipe, std::uint64_t samples, std::size_t scrambles, Key key);

/// Exactly `counts[l]` samples at level l. The estimate is biased, since the levels end.
/// With no `scrambles`, level 0 is pseudo-random.
Plan fixed_plan(std::span<const std::uint64_t> counts, std::size_t scrambles);

/// An estimate of each output, and the variance of that estimate.
struct Moments {
  std::vector<double> mean;
  std::vector<double> variance;
};

/// `tallies` has one entry per stratum.
Moments combine(const Plan& plan, std::span<const Tally> tallies);

}  // namespace lindley::detail
