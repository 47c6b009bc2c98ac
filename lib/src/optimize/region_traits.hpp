#pragma once

#include <cstddef>
#include <span>

#include "lindley/region.hpp"

namespace lindley::detail {

/// What the search knows of a region beyond its public interface.
struct RegionTraits {
  explicit RegionTraits(const Region& region)
      : grid_spacing(region.spacing_),
        ordered_coordinates(region.ordered_),
        takes_weights(region.takes_weights_) {}

  std::span<const double> grid_spacing;  ///< empty without a grid
  std::size_t ordered_coordinates;
  bool takes_weights;
};

}  // namespace lindley::detail
