// The expected information gain (EIG) of one design, in nats, and its gradient.
//
// Like every entry point, `evaluate` runs on the threads that threads.hpp describes, prints
// nothing, keeps no state, and gives the same bits for one seed on any number of threads.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "lindley/export.h"
#include "lindley/method.hpp"
#include "lindley/problem.hpp"
#include "lindley/result.hpp"

namespace lindley {

struct EvaluateOptions {
  Method method{};
  bool gradient = false;
  double tolerance = 1e-3;                 ///< the standard error of the EIG to run to
  std::optional<std::uint64_t> samples{};  ///< outer samples to draw instead
  std::uint64_t seed = default_seed;
  /// Called on the calling thread with the share of the work done. Return false to stop early.
  std::function<bool(double fraction)> callback{};
};

struct Evaluation : Estimate {
  Method method;  ///< the settings really used, with the pilot's choices filled in
  Effort effort;
  std::vector<Warning> warnings;
};

/// Throws InputError or ModelError.
LINDLEY_API Evaluation evaluate(const Problem& problem, std::span<const double> design,
                                const EvaluateOptions& options = {});

}  // namespace lindley
