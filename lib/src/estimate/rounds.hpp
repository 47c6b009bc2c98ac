// An estimate at one design, built up in rounds: to a number of samples or to a standard error.
// A round's size is fixed before it is drawn, and so is its weight in the mean.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "estimate/engine.hpp"

namespace lindley::detail {

struct Target {
  double tolerance = 0;  ///< the standard error of the EIG
  std::optional<std::uint64_t> samples{};
  std::function<bool(double fraction)> callback{};
  /// A smaller standard error to go on to, as far as so many model evaluations allow.
  double wish = 0;
  double budget_for_wish = 0;
};

struct Outcome {
  std::vector<double> mean;  ///< the EIG, then the other outputs
  std::vector<double> se;
  std::vector<Warning> warnings;
};

Outcome run_rounds(Engine& engine, std::span<const double> design, const Target& target, Key key);

/// With an infinite variance a tolerance may never be reached, so the work is limited: to a few
/// times the model evaluations that a posterior with two modes needs.
double evaluation_limit(double tolerance);
Warning missed_tolerance(double se, double tolerance);

/// No standard error is smaller than the accuracy of the arithmetic and of the normal quantiles.
double standard_error(double mean, double variance);

Estimate to_estimate(const Moments& moments);

}  // namespace lindley::detail
