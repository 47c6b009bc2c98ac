// What its bounds alone tell of the scale of a design coordinate.
#pragma once

#include <algorithm>

#include "lindley/interval.hpp"

namespace lindley::detail {

inline double longest_reach(Interval bounds) { return (bounds.upper - bounds.lower) / 4; }

/// The distance over which it matters: that from the lower bound, since times are sampled over
/// minutes and over weeks alike.
inline double natural_scale(double value, Interval bounds) {
  return std::clamp(value - bounds.lower, 1e-3 * longest_reach(bounds), 2 * longest_reach(bounds));
}

}  // namespace lindley::detail
