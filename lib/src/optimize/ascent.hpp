#pragma once

#include "optimize/context.hpp"

namespace lindley::detail {

/// Projected stochastic gradient ascent with the user's rule: Algorithm 1 of Goda et al.
Design ascend(Design design, const Ascent& settings, const SearchContext& context);

}  // namespace lindley::detail
