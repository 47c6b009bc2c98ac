#include "model/ode/dosing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/require.hpp"

namespace lindley::detail {

Sensitive Dosing::read(const OdeDose::Number& number) const {
  if (!number.shared_coordinate) return {number.value, 0};
  return {shared_[*number.shared_coordinate], number.shared_coordinate == varied_ ? 1.0 : 0.0};
}

void Dosing::list(double end, bool for_ever, std::vector<DoseEvent>& events) const {
  events.clear();
  for (const OdeDose& dose : doses_) {
    if (dose.steady_state || !for_ever) list_series(dose, end, for_ever, events);
  }
  // At one time, infusions start before they stop.
  std::sort(events.begin(), events.end(), [](const DoseEvent& a, const DoseEvent& b) {
    return std::pair(a.time, b.inflow.value) < std::pair(b.time, a.inflow.value);
  });
}

void Dosing::list_series(const OdeDose& dose, double end, bool for_ever,
                         std::vector<DoseEvent>& events) const {
  constexpr double most_doses = 1e5;
  const Sensitive amount = read(dose.amount);
  Sensitive duration;
  if (dose.duration) duration = read(*dose.duration);
  if (dose.rate) duration = {amount.value / *dose.rate, amount.slope / *dose.rate};
  if (dose.duration || dose.rate) require_positive("the duration of an infusion", duration.value);

  const auto doses_until = [&](double time) {
    return std::floor((time - dose.time) / dose.interval);
  };
  const double first = dose.steady_state ? doses_until(-duration.value) - 1 : 0;
  double last = dose.interval > 0 ? doses_until(end) + 1 : 0;
  if (!for_ever) last = std::min(last, static_cast<double>(dose.additional));
  require(last - first <= most_doses, "the number of doses up to the last sample", last - first,
          "at most 100000");

  for (std::int64_t k = 0; static_cast<double>(k) <= last - first; ++k) {
    // A dose that rounding puts just after a sample still counts as at its time: 3 * 0.1 > 0.3.
    const double offset = (first + static_cast<double>(k)) * dose.interval;
    const auto settled = [&](double time) {
      return std::abs(time) < 1e-13 * std::abs(offset) ? 0 : time - 1e-14 * std::abs(offset);
    };
    const double start = settled(dose.time + offset);
    const double stop = settled(dose.time + offset + duration.value);
    if (start > end || stop < 0) continue;
    if (duration.value == 0) {
      events.push_back({.time = start, .state = dose.state, .jump = amount});
      continue;
    }
    const double rate = amount.value / duration.value;
    const Sensitive inflow{rate, (amount.slope - rate * duration.slope) / duration.value};
    events.push_back({.time = std::max(start, 0.0), .state = dose.state, .inflow = inflow});
    if (stop > end) continue;
    // An infusion that ends later has, just after its end, delivered that much more.
    events.push_back(
        {stop, dose.state, {0, rate * duration.slope}, {-inflow.value, -inflow.slope}});
  }
}

}  // namespace lindley::detail
