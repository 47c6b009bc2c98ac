#include "optimize/grid.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "optimize/region_traits.hpp"

namespace lindley::detail {
namespace {

constexpr double least_gain = 1e-4;

struct Move {
  std::size_t coordinate;
  double distance;
  double eig = 0;
};

Design after(std::span<const Move> moves, Design design, const Region& region) {
  for (const Move& move : moves) design[move.coordinate] += move.distance;
  region.snap(design);
  return design;
}

/// For each coordinate that gains by moving alone, its best move. The best come first.
std::vector<Move> gainful_moves(const Design& design, const Region& region, Oracle& oracle) {
  std::vector<Move> moves;
  std::vector<Design> designs{design};
  for (std::size_t i = 0; i < design.size(); ++i) {
    // Two steps, too: where neighbours keep a gap, the snap hands part of a move back.
    for (const double steps : {-1.0, -2.0, 1.0, 2.0}) {
      const Move move{i, steps * RegionTraits(region).grid_spacing[i]};
      Design moved = after({&move, 1}, design, region);
      if (std::ranges::count(designs, moved) > 0) continue;
      moves.push_back(move);
      designs.push_back(std::move(moved));
    }
  }
  const std::vector<Estimate> sketches = oracle.sketch(designs, Output::value);
  for (std::size_t m = 0; m < moves.size(); ++m) moves[m].eig = sketches[m + 1].eig;
  std::ranges::stable_sort(moves, std::greater{}, &Move::eig);

  std::vector<Move> gainful;
  for (const Move& move : moves) {
    if (move.eig < sketches.front().eig + least_gain) break;
    if (std::ranges::count(gainful, move.coordinate, &Move::coordinate) == 0)
      gainful.push_back(move);
  }
  return gainful;
}

/// The best of the first one, two, four and so on of the moves, taken together.
Design best_of_leading(std::span<const Move> moves, const Design& design, const Region& region,
                       Oracle& oracle) {
  std::vector<Design> options;
  for (std::size_t count = 1; count < 2 * moves.size(); count *= 2)
    options.push_back(after(moves.first(std::min(count, moves.size())), design, region));
  const std::vector<Estimate> sketches = oracle.sketch(options, Output::value);
  const auto best = std::ranges::max_element(sketches, {}, &Estimate::eig);
  return options[static_cast<std::size_t>(best - sketches.begin())];
}

}  // namespace

Design polish_on_grid(Design design, const SearchContext& context) {
  const auto& [region, oracle, supervisor, journal] = context;
  if (RegionTraits(region).grid_spacing.empty()) return design;
  region.snap(design);

  std::size_t steps_left = 4 * design.size();
  const auto note = journal.stage("polish", design, steps_left);
  while (steps_left > 0) {
    supervisor.report(design, supervisor.last_eig(), 0);
    if (supervisor.interrupted()) break;
    const std::vector<Move> moves = gainful_moves(design, region, oracle);
    if (!moves.empty()) design = best_of_leading(moves, design, region, oracle);
    steps_left = moves.empty() ? 0 : steps_left - 1;
    note();
  }
  return design;
}

}  // namespace lindley::detail
