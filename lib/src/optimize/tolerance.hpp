#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

namespace lindley::detail {

/// How precisely each stage of a search works. A tolerance that the user set always holds. The
/// default one gives way on a hard problem, where the last digit would take most of the time.
class Tolerance {
 public:
  /// The model evaluations that the final estimate may spend on the wanted tolerance.
  static constexpr double budget = 1e6;

  explicit Tolerance(std::optional<double> given)
      : wanted(given.value_or(1e-3)), acceptable(given.value_or(5e-3)) {}

  /// For a stage before the final estimate. It gets a share of the budget, and once it has spent
  /// all of it, it asks for ever less.
  [[nodiscard]] double after(std::uint64_t inner_samples) const {
    const double spent = static_cast<double>(inner_samples) / budget;
    return spent < 0.25 || acceptable == wanted ? wanted : acceptable * std::max(1.0, spent);
  }

  double wanted;
  double acceptable;
};

}  // namespace lindley::detail
