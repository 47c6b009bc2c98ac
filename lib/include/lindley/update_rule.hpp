// Update rules of stochastic gradient ascent. A rule holds settings only: the optimiser owns its
// state and the schedule of learning rates, so one rule can serve many runs at once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

#include "lindley/export.h"

namespace lindley {

struct UpdateRule {
  struct Step {
    std::uint64_t iteration;  ///< from 0
    double rate;              ///< the schedule's learning rate
    std::span<const double> gradient;
    std::span<double> state;  ///< `state_per_coordinate` numbers per coordinate, at first zero
    std::span<double> move;   ///< to write: what to add to the design
  };

  std::size_t state_per_coordinate = 0;
  std::function<void(const Step&)> apply;
};

/// The learning rate at iteration t is rate / (t + 1)^decay.
struct Schedule {
  double rate = 0.004;
  double decay = 0;
};

/// How much of its running means of the gradient and of its square a rule keeps at each step.
struct Memory {
  double gradient = 0.9;
  double square = 0.999;
};

/// The rate times the gradient. It converges under a schedule with a decay in (0.5, 1].
LINDLEY_API UpdateRule robbins_monro();
LINDLEY_API UpdateRule nesterov(double momentum = 0.9);
LINDLEY_API UpdateRule adagrad();
LINDLEY_API UpdateRule rmsprop(double square_memory = 0.9);
LINDLEY_API UpdateRule adam(Memory memory = {});
/// Without bias correction, as Goda et al. ran it.
LINDLEY_API UpdateRule amsgrad(Memory memory = {});

}  // namespace lindley
