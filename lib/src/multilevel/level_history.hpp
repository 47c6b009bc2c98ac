// What the levels of one or more runs showed: how fast their corrections decay, and whether the
// standard error deserves trust.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "multilevel/engine.hpp"

namespace lindley::detail {

/// The criterion's value, or the other outputs taken together.
enum class Part { value, vector };

struct MeanSquare {
  double value = 0;
  double se = 0;
  double kurtosis = 0;
};

MeanSquare mean_square(double mean_of_squares, double mean_of_fourth_powers, double count);
MeanSquare mean_square(const Tally& tally, Part part);

/// The variance of one sample, summed over the part's outputs.
double variance(const Tally& tally, Part part);

struct Decay {
  double beta = 0;
  double se = 0;
  std::size_t levels = 0;  ///< that were fitted
};

class LevelHistory {
 public:
  explicit LevelHistory(const Engine& engine) : engine_(engine), recipe_(engine.recipe()) {}

  void add(const Plan& plan, const Tallies& tallies);

  /// By level.
  [[nodiscard]] const Tallies& levels() const { return levels_; }

  /// Model evaluations in all.
  [[nodiscard]] double evaluations() const;

  /// A least-squares line through log2 mean square, over the levels from 1 on that have
  /// enough samples. None if there are too few, or if their corrections are mere rounding.
  [[nodiscard]] std::optional<Decay> decay(Part part) const;

  /// beta counts as too low if it is not above tau, even with `allowance` standard errors added.
  [[nodiscard]] std::vector<Warning> warnings(double allowance = 2) const;

  void archive(Archive& archive) { archive(levels_); }

 private:
  [[nodiscard]] std::optional<Warning> slow_decay(Part part, double allowance) const;
  [[nodiscard]] std::optional<Warning> poor_weights() const;

  const Engine& engine_;
  const Recipe& recipe_;
  Tallies levels_;
};

}  // namespace lindley::detail
