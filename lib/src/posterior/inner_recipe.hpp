// How the inner problem of every outer sample is solved.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "lindley/method.hpp"

namespace lindley::detail {

/// Where to look for another mode of the posterior: at `truth_factor` * truth + `offset`.
struct ModeStart {
  double truth_factor = 0;
  std::vector<double> offset;
};

struct InnerRecipe {
  Method method;  ///< with nothing left open
  std::vector<ModeStart> mode_starts{};
  double baseline = 0;  ///< about the criterion's value; any leaves the score form unbiased

  [[nodiscard]] bool uses_laplace_control() const { return method.form == Form::low_variance; }
  /// Whether inner samples are mirrored Sobol points, which need powers of two.
  [[nodiscard]] bool uses_even_points() const {
    const std::uint64_t first = method.inner_samples.value();
    return uses_laplace_control() && first > 1 && std::has_single_bit(first);
  }
};

}  // namespace lindley::detail
