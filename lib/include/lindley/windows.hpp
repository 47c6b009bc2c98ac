// How exactly a design must be kept to: a window for each coordinate, and what is lost when all of
// them slip at once.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lindley/evaluate.hpp"
#include "lindley/export.h"
#include "lindley/region.hpp"

namespace lindley {

struct WindowOptions {
  double loss = 0.005;  ///< the share of the EIG that the windows are sized to give up
  std::uint64_t seed = default_seed;
};

struct Windows {
  std::vector<Interval> windows;  ///< by coordinate
  double kept = 0;  ///< the mean share of the EIG left, with every coordinate uniform in its window
  double kept_se = 0;
  Effort effort;
};

/// Each window stays within its `limits`, which must be finite and hold the design.
/// Throws InputError or ModelError.
LINDLEY_API Windows slip_windows(const Problem& problem, std::span<const double> design,
                                 std::span<const Interval> limits,
                                 const WindowOptions& options = {});

}  // namespace lindley
