#include "optimize/grid.hpp"

#include <algorithm>
#include <utility>

namespace lindley::detail {

Design polish_on_grid(Design design, const Region& region, Oracle& oracle, Supervisor& supervisor) {
  constexpr double least_gain = 1e-4;
  const std::span<const double> spacing = region.grid_spacing();
  if (spacing.empty()) return design;
  region.snap(design);
  for (std::size_t round = 0; round < 4 * design.size(); ++round) {
    if (!supervisor.report(design, supervisor.last_eig(), 0) ||
        supervisor.reason() == StopReason::time)
      break;
    std::vector<Design> options{design};
    for (std::size_t i = 0; i < design.size(); ++i) {
      for (const double direction : {-1.0, 1.0}) {
        // Two steps, too: where neighbours keep a gap, the snap hands part of a move back.
        for (const double steps : {1.0, 2.0}) {
          Design moved = design;
          moved[i] += direction * steps * spacing[i];
          region.snap(moved);
          if (std::find(options.begin(), options.end(), moved) == options.end()) {
            options.push_back(std::move(moved));
          }
        }
      }
    }
    const std::vector<Estimate> sketches = oracle.sketch(options, Output::eig_only);
    const auto best = std::max_element(sketches.begin(), sketches.end(),
                                       [](const auto& a, const auto& b) { return a.eig < b.eig; });
    if (best->eig < sketches.front().eig + least_gain) break;
    design = options[static_cast<std::size_t>(best - sketches.begin())];
  }
  return design;
}

}  // namespace lindley::detail
