// A list of doses as the moments at which the solver must restart.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "lindley/ode.hpp"

namespace lindley::detail {

/// A number, and its derivative in one shared design coordinate.
struct Sensitive {
  double value = 0;
  double slope = 0;
};

struct DoseEvent {
  double time = 0;
  std::size_t state = 0;
  Sensitive jump{};
  Sensitive inflow{};  ///< the change in the rate of infusion
};

class Dosing {
 public:
  /// Slopes are taken in the shared coordinate `varied`, if there is one.
  Dosing(std::span<const OdeDose> doses, std::span<const double> shared,
         std::optional<std::size_t> varied)
      : doses_(doses), shared_(shared), varied_(varied) {}

  /// The events from 0 to `end`, both included, in order. An infusion that is already running
  /// starts at 0. With `for_ever`, only the steady-state series count, and they never end.
  void list(double end, bool for_ever, std::vector<DoseEvent>& events) const;

 private:
  void list_series(const OdeDose& dose, double end, bool for_ever,
                   std::vector<DoseEvent>& events) const;
  [[nodiscard]] Sensitive read(const OdeDose::Number& number) const;

  std::span<const OdeDose> doses_;
  std::span<const double> shared_;
  std::optional<std::size_t> varied_;
};

}  // namespace lindley::detail
