// The expected information gain (EIG) of one design, in nats, and its gradient.
//
// Like every entry point, `evaluate` runs on the threads that threads.hpp describes, prints
// nothing, keeps no state, and gives the same bits for one seed on any number of threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "lindley/export.h"
#include "lindley/method.hpp"
#include "lindley/problem.hpp"

namespace lindley {

/// A reason to doubt a result or its standard error, or why it took longer than it had to.
struct Warning {
  enum class Kind {
    biased,            ///< there is a bias, which the standard error leaves out
    slow_decay,        ///< beta is not above tau, so the variance may be infinite
    poor_weights,      ///< the proposal misses much of the posterior
    few_samples,       ///< the standard error rests on a handful of samples
    tolerance_missed,  ///< the run ended before the standard error reached its target
    not_converged,     ///< the search ended at a limit, not at an optimum
    idle_cores,        ///< the process is bound to one core of many, which costs only time
  };
  Kind kind;
  std::string message;
};

/// What a computation took, pilot runs included.
struct Effort {
  std::uint64_t outer_samples = 0;
  std::uint64_t inner_samples = 0;
  double seconds = 0;
  std::size_t threads = 0;  ///< that shared the work in this process

  /// So that `auto [outer, inner, seconds] = effort` holds however many members follow those.
  template <std::size_t Index>
  [[nodiscard]] auto get() const {
    return std::get<Index>(std::tuple(outer_samples, inner_samples, seconds));
  }
};

struct Estimate {
  double eig = 0;
  double eig_se = 0;
  std::vector<double> gradient;  ///< empty unless asked for
  std::vector<double> gradient_se;
};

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

template <>
struct std::tuple_size<lindley::Effort> : std::integral_constant<std::size_t, 3> {};
template <std::size_t Index>
struct std::tuple_element<Index, lindley::Effort>
    : std::tuple_element<Index, std::tuple<std::uint64_t, std::uint64_t, double>> {};
