#include "optimize/grid.hpp"

#include <algorithm>
#include <utility>

namespace lindley::detail {
namespace {

/// The design itself comes first.
std::vector<Design> neighbourhood(const Design& design, const Region& region) {
  std::vector<Design> options{design};
  for (std::size_t i = 0; i < design.size(); ++i) {
    // Two steps, too: where neighbours keep a gap, the snap hands part of a move back.
    for (const double steps : {-1.0, -2.0, 1.0, 2.0}) {
      Design moved = design;
      moved[i] += steps * region.grid_spacing()[i];
      region.snap(moved);
      if (std::ranges::count(options, moved) == 0) options.push_back(std::move(moved));
    }
  }
  return options;
}

}  // namespace

Design polish_on_grid(Design design, const SearchContext& context) {
  constexpr double least_gain = 1e-4;
  const auto& [region, oracle, supervisor, journal] = context;
  if (region.grid_spacing().empty()) return design;
  region.snap(design);

  std::size_t steps_left = 4 * design.size();
  const auto note = journal.stage("polish", design, steps_left);
  while (steps_left > 0) {
    supervisor.report(design, supervisor.last_eig(), 0);
    if (supervisor.interrupted()) break;
    const std::vector<Design> options = neighbourhood(design, region);
    const std::vector<Estimate> sketches = oracle.sketch(options, Output::eig_only);
    const auto best = std::ranges::max_element(sketches, {}, &Estimate::eig);
    const bool gains = best->eig >= sketches.front().eig + least_gain;
    if (gains) design = options[static_cast<std::size_t>(best - sketches.begin())];
    steps_left = gains ? steps_left - 1 : 0;
    note();
  }
  return design;
}

}  // namespace lindley::detail
