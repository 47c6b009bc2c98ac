// A Method with nothing left open, and the ladder of levels that follows from it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "posterior/inner_recipe.hpp"

namespace lindley::detail {

/// What one outer sample computes at a level: F(M), the estimate from M inner samples, or the
/// correction F(M) - F(M / 2). F(0) is the Laplace approximation.
struct Rung {
  std::uint64_t inner_samples = 0;
  std::uint64_t draw_size = 1;  ///< inner samples that must stay together
  bool halves = false;          ///< it is a correction
};

/// The share of outer samples at each level: the listed ones, then a geometric tail with no end.
class LevelShares {
 public:
  LevelShares() = default;
  /// `head` may have any scale. Each later level has 2^-decay of the one before.
  LevelShares(std::vector<double> head, double decay);

  [[nodiscard]] double at(std::size_t level) const;
  /// The total of this level and all deeper ones.
  [[nodiscard]] double from(std::size_t level) const;

 private:
  std::vector<double> head_{1};
  double ratio_ = 0;
};

struct Recipe : InnerRecipe {
  LevelShares shares{};
  double missed_entropy = 0;  ///< of the modes that the starts do not reach

  [[nodiscard]] Rung rung(std::size_t level) const;
};

/// Throws InputError.
void check(const Method& method);

/// The recipe that fills what is unset with fixed defaults, without a pilot run.
Recipe plain_recipe(const Method& method);

}  // namespace lindley::detail
