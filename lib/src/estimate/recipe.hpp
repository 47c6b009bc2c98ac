// A Method with nothing left open, and the ladder of levels that follows from it.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "lindley/method.hpp"
#include "lindley/problem.hpp"

namespace lindley::detail {

/// What is estimated beside the EIG.
enum class Output { eig_only, gradient, posterior_variance };

/// The EIG counts as one.
std::size_t output_count(const Problem& problem, Output output);

/// Where to look for another mode of the posterior: at `truth_factor` * truth + `offset`.
struct ModeStart {
  double truth_factor = 0;
  std::vector<double> offset;
};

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

struct Recipe {
  Method method;
  LevelShares shares{};
  std::vector<ModeStart> mode_starts{};
  double missed_entropy = 0;  ///< of the modes that those starts do not reach
  double baseline = 0;        ///< about the EIG; any value leaves the score form unbiased

  [[nodiscard]] bool uses_laplace_control() const { return method.form == Form::low_variance; }
  /// Whether inner samples are mirrored Sobol points, which need powers of two.
  [[nodiscard]] bool uses_even_points() const {
    const std::uint64_t first = method.inner_samples.value();
    return uses_laplace_control() && first > 1 && std::has_single_bit(first);
  }
  [[nodiscard]] Rung rung(std::size_t level) const;
};

/// Throws InputError.
void check(const Method& method);

/// The recipe that fills what is unset with fixed defaults, without a pilot run.
Recipe plain_recipe(const Method& method);

}  // namespace lindley::detail
