#pragma once

#include "optimize/context.hpp"

namespace lindley::detail {

/// Snaps a design to the region's grid, then takes steps along the grid while they raise
/// the sketch and time allows. Without a grid it returns the design as it is.
Design polish_on_grid(Design design, const SearchContext& context);

}  // namespace lindley::detail
