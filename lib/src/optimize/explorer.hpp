// Finds the local optima of the oracle's sketch: climbs from several starts, then trades sites
// between the clusters of the best, for as long as that pays.
#pragma once

#include <vector>

#include "optimize/sites.hpp"
#include "optimize/supervisor.hpp"

namespace lindley::detail {

struct Summit {
  Design design;
  double eig = 0;  ///< by the sketch
};

/// Distinct summits, best first.
std::vector<Summit> explore(const Design& start, const Region& region, const Sites& sites,
                            const GlobalSearch& settings, Key key, Oracle& oracle,
                            Supervisor& supervisor);

}  // namespace lindley::detail
