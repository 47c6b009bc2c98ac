#pragma once

#include <span>

#include "model/ode/stepper.hpp"

namespace lindley::detail {

/// Repeats one interval of dosing until the state at its start repeats too. A slow approach is
/// nearly geometric, so its remaining sum is added at once (Aitken's extrapolation).
class SteadyState {
 public:
  explicit SteadyState(const OdeShape& shape)
      : states_(shape.states),
        before_(states_ * (1 + shape.parameters)),
        last_change_(before_),
        last_ratio_(1 + shape.parameters),
        slowness_(last_ratio_) {}

  /// Leaves the stepper at t = 0, before any event of that time. Throws ModelError if there is no
  /// steady state.
  void reach(Stepper& stepper, std::span<const DoseEvent> cycle, double interval,
             std::size_t lanes);

 private:
  /// Judges, and extrapolates, the values or one tangent. Returns a state that has not settled, or
  /// the number of states.
  std::size_t settle(Stepper& stepper, std::size_t block, At at);

  std::size_t states_;
  RowBuffer before_;
  RowBuffer last_change_;
  RowBuffer last_ratio_;  ///< by block
  RowBuffer slowness_;    ///< by block: the largest 1 / (1 - ratio) that was seen to hold
};

}  // namespace lindley::detail
