#include "lindley/update_rule.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/require.hpp"

namespace lindley {
namespace {

/// A rule that treats each coordinate alone: `direction(gradient, state, step)` times the rate.
template <std::size_t StateSize, class Direction>
UpdateRule per_coordinate(Direction direction) {
  return {StateSize, [direction](const UpdateRule::Step& step) {
            for (std::size_t i = 0; i < step.gradient.size(); ++i) {
              const auto state = step.state.subspan(i * StateSize, StateSize);
              step.move[i] = step.rate * direction(step.gradient[i], state, step.iteration);
            }
          }};
}

/// No epsilon, which would tie the rules to the gradient's units.
double over_root(double numerator, double square) {
  return square > 0 ? numerator / std::sqrt(square) : 0;
}

double remember(double& mean, double memory, double value) {
  return mean = memory * mean + (1 - memory) * value;
}

void require_memory(const char* name, double memory) {
  detail::require(memory >= 0 && memory < 1, name, memory, "at least 0 and below 1");
}

void require_memory(Memory memory) {
  require_memory("the gradient's memory", memory.gradient);
  require_memory("the square's memory", memory.square);
}

using State = std::span<double>;

}  // namespace

UpdateRule robbins_monro() {
  return per_coordinate<0>([](double gradient, State, std::uint64_t) { return gradient; });
}

// The design is kept at the look-ahead point, where the gradient is taken (Sutskever et al. 2013).
UpdateRule nesterov(double momentum) {
  require_memory("the momentum", momentum);
  return per_coordinate<1>([momentum](double gradient, State velocity, std::uint64_t) {
    velocity[0] = momentum * velocity[0] + gradient;
    return gradient + momentum * velocity[0];
  });
}

UpdateRule adagrad() {
  return per_coordinate<1>([](double gradient, State squares, std::uint64_t) {
    return over_root(gradient, squares[0] += gradient * gradient);
  });
}

UpdateRule rmsprop(double square_memory) {
  require_memory("the square's memory", square_memory);
  return per_coordinate<1>([square_memory](double gradient, State square, std::uint64_t) {
    return over_root(gradient, remember(square[0], square_memory, gradient * gradient));
  });
}

UpdateRule adam(Memory memory) {
  require_memory(memory);
  return per_coordinate<2>([memory](double gradient, State means, std::uint64_t iteration) {
    const auto steps = static_cast<double>(iteration + 1);
    const double mean = remember(means[0], memory.gradient, gradient);
    const double square = remember(means[1], memory.square, gradient * gradient);
    return over_root(mean / (1 - std::pow(memory.gradient, steps)),
                     square / (1 - std::pow(memory.square, steps)));
  });
}

UpdateRule amsgrad(Memory memory) {
  require_memory(memory);
  return per_coordinate<3>([memory](double gradient, State means, std::uint64_t) {
    double& largest_square = means[2];
    largest_square =
        std::max(largest_square, remember(means[1], memory.square, gradient * gradient));
    return over_root(remember(means[0], memory.gradient, gradient), largest_square);
  });
}

}  // namespace lindley
