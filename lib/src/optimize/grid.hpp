#pragma once

#include "lindley/region.hpp"
#include "optimize/oracle.hpp"

namespace lindley::detail {

/// Snaps a design to the region's grid, then takes single steps along the grid while they raise
/// the sketch. Without a grid it returns the design as it is.
Design polish_on_grid(Design design, const Region& region, Oracle& oracle);

}  // namespace lindley::detail
