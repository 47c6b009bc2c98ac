// Finds the local optima of the oracle's sketch: climbs from several starts, then trades sites
// between the clusters of the best, for as long as that pays.
#pragma once

#include <vector>

#include "optimize/context.hpp"
#include "optimize/sites.hpp"

namespace lindley::detail {

struct Summit {
  Design design;
  double eig = 0;  ///< by the sketch

  void archive(Archive& archive) { archive(design, eig); }
};

/// Distinct summits, best first.
std::vector<Summit> explore(const Design& start, const Sites& sites, const GlobalSearch& settings,
                            Key key, const SearchContext& context);

}  // namespace lindley::detail
