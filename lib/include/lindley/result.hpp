// The parts that the results of all questions are made of.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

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

}  // namespace lindley

template <>
struct std::tuple_size<lindley::Effort> : std::integral_constant<std::size_t, 3> {};
template <std::size_t Index>
struct std::tuple_element<Index, lindley::Effort>
    : std::tuple_element<Index, std::tuple<std::uint64_t, std::uint64_t, double>> {};
