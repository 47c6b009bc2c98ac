// The Laplace approximation of the criterion on one fixed set of Sobol points: cheap, smooth and
// repeatable, but biased. It is good for finding candidates, and never decides between them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "multilevel/engine.hpp"

namespace lindley::detail {

using Design = std::vector<double>;

class Sketch {
 public:
  Sketch(const Problem& problem, std::uint64_t seed, Effort& effort);

  /// The standard errors are zero: asked again, it gives the same numbers.
  std::vector<Estimate> operator()(std::span<const Design> designs, Output output);

 private:
  Plan plan_;
  Key key_;
  Engine gradient_;
  Engine eig_;
};

/// One plan at several designs, side by side and on common random numbers.
std::vector<Estimate> estimate_each(Engine& engine, std::span<const Design> designs,
                                    const Plan& plan, Key key);

}  // namespace lindley::detail
