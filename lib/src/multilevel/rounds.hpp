// An estimate at one design, built up in rounds: to a number of samples or to a standard error.
// A round's size is fixed before it is drawn, and so is its weight in the mean.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "multilevel/level_history.hpp"

namespace lindley::detail {

struct Target {
  double tolerance = 0;  ///< the standard error of the EIG
  std::optional<std::uint64_t> samples{};
  /// A smaller standard error to go on to, as far as so many model evaluations allow.
  double wish = 0;
  double budget_for_wish = 0;
};

struct Outcome {
  std::vector<double> mean;  ///< the EIG, then the other outputs
  std::vector<double> se;
  std::vector<Warning> warnings;
};

class Rounds {
 public:
  Rounds(Engine& engine, std::span<const double> design, const Target& target, Key key)
      : engine_(engine), design_(design), target_(target), key_(key), history_(engine) {}

  /// Runs one more round, unless the target is met. Returns whether it did.
  bool advance();

  /// Runs rounds until the target is met or `go_on` says no. If it is interrupted it returns false,
  /// or throws Interrupted if no round is finished.
  bool run(const std::function<bool()>& go_on);

  /// Of the whole run, as far as can be told now.
  [[nodiscard]] double fraction() const { return std::min(1.0, samples_ / forecast()); }
  [[nodiscard]] Outcome outcome() const;

  void archive(Archive& archive) {
    archive(engine_, rounds_, samples_, sums_.mean, sums_.variance, history_);
  }

 private:
  [[nodiscard]] double mean(std::size_t output) const { return sums_.mean[output] / samples_; }
  [[nodiscard]] double se(std::size_t output) const;
  /// The samples that the whole run will take.
  [[nodiscard]] double forecast() const;
  [[nodiscard]] double next_round() const;

  Engine& engine_;
  std::span<const double> design_;
  Target target_;
  Key key_;
  std::uint64_t rounds_ = 0;
  double samples_ = 0;
  Moments sums_;  ///< over the rounds, each weighted by its size
  LevelHistory history_;
};

/// With an infinite variance a tolerance may never be reached, so the work is limited: to a few
/// times the model evaluations that a posterior with two modes needs.
double evaluation_limit(double tolerance);
Warning missed_tolerance(double se, double tolerance);

/// No standard error is smaller than the accuracy of the arithmetic and of the normal quantiles.
double standard_error(double mean, double variance);

Estimate to_estimate(const Moments& moments);

}  // namespace lindley::detail
