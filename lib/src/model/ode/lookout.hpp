// An error estimate sees the rates at seven times of a step, and nothing of a brief term in the
// time that falls between them. The lookout ends the step on such a term, where the estimate sees
// it.
#pragma once

#include <cstddef>
#include <span>

#include "lindley/ode.hpp"
#include "simd/rows.hpp"

namespace lindley::detail {

class Lookout {
 public:
  /// `stops` are in order.
  Lookout(OdeEvaluator& system, std::size_t states, std::span<const double> stops)
      : system_(system), stops_(stops), last_(states), next_(states), trend_(states) {}

  /// A system that knows no `safe_reach` is scanned at this spacing, unless that is infinite.
  void start(double spacing, double shift, std::size_t lanes) {
    spacing_ = spacing;
    shift_ = shift;
    lanes_ = lanes;
  }

  /// How far a step may go from `from` towards `to`.
  double reach(double from, double to, ConstRows values);

 private:
  /// The first point of the grid at which a rate turns, with the state held still.
  double first_turn(double from, double to, ConstRows values);

  OdeEvaluator& system_;
  std::span<const double> stops_;
  double spacing_ = infinity;
  double shift_ = 0;  ///< in spacings
  std::size_t lanes_ = 0;
  RowBuffer last_, next_;
  RowBuffer trend_;  ///< the sign of each rate's last change
};

}  // namespace lindley::detail
