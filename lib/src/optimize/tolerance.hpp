#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "lindley/problem.hpp"

namespace lindley::detail {

/// How precisely each stage of a search works. A tolerance that the user set always holds. The
/// default one gives way on a hard problem, where the last digit would take most of the time.
class Tolerance {
 public:
  Tolerance(std::optional<double> given, const Problem& problem)
      : wanted(given.value_or(1e-3)),
        acceptable(given.value_or(5e-3)),
        budget(1e6 / std::max(1.0, cost_of(problem))) {}

  /// For a stage before the final estimate. It gets a share of the budget, and once it has spent
  /// all of it, it asks for ever less.
  [[nodiscard]] double after(std::uint64_t inner_samples) const {
    const double spent = static_cast<double>(inner_samples) / budget;
    return spent < 0.25 || acceptable == wanted ? wanted : acceptable * std::max(1.0, spent);
  }

  double wanted;
  double acceptable;
  double budget;  ///< the model evaluations that the final estimate may spend on `wanted`

 private:
  static double cost_of(const Problem& problem) {
    const auto* noisy = std::get_if<Problem::NoisyResponse>(&problem.data_model());
    return noisy != nullptr ? noisy->response->cost()
                            : std::get<Experiment>(problem.data_model())->cost();
  }
};

}  // namespace lindley::detail
