#include "protocol/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <variant>

namespace lindley::study_impl {
namespace {

double longest_lag(const pk::Dose& dose, const Parameters& parameters) {
  if (dose.lag.is_known()) return dose.lag.value;
  const auto* uniform = std::get_if<Uniform>(&parameters.uncertain[dose.lag.index].marginal);
  return uniform != nullptr ? uniform->max : HUGE_VAL;
}

/// From this time on, there is drug in the central compartment whatever the parameters.
double first_arrival(const Protocol& study) {
  double first = HUGE_VAL;
  if (const auto* model = std::get_if<EquationModel>(&study.model)) {
    if (!model->system.starts_at_zero) return -HUGE_VAL;
    if (!model->system.waits_for_a_dose) first = std::nextafter(0.0, HUGE_VAL);
  }
  for (const pk::Dose& dose : study.doses) {
    const double start = dose.time + longest_lag(dose, study.parameters);
    if (dose.steady_state) return -HUGE_VAL;
    first = std::min(first, dose.jumps() ? start : std::nextafter(start, HUGE_VAL));
  }
  return first;
}

void add_jumps(const pk::Dose& dose, Interval window, const Grid& printable,
               std::vector<Interval>& found) {
  const double start = dose.time + dose.lag.value;
  double number = dose.is_series() ? std::floor((window.lower - start) / dose.interval) : 0;
  if (!dose.steady_state) number = std::max(number, 0.0);
  for (; number <= static_cast<double>(dose.additional) && found.size() <= most_jumps; ++number) {
    double time = start + number * dose.interval;
    // Within a series the model forgives rounding, so its dose at 3 * 0.1 has been given at 0.3.
    if (dose.is_series() && printable.holds(time)) time = printable.nearest(time);
    if (time > window.upper) break;
    if (time > window.lower) found.push_back(printable.around(time));
  }
}

}  // namespace

int time_decimals(const Protocol& study) {
  const Interval window = study.design.window;
  int decimals =
      static_cast<int>(std::clamp(5 - std::ceil(std::log10(window.upper - window.lower)), 2., 12.));
  const auto& grid = study.design.constraints.grid;
  while (grid && decimals < 6 && !Grid(std::pow(10, -decimals)).holds(grid->step())) ++decimals;
  return decimals;
}

Grid printable_times(const Protocol& study) {
  return study.design.constraints.grid.value_or(Grid(std::pow(10, -time_decimals(study))));
}

std::optional<double> lloq_of(const Noise& noise) {
  const auto* mixed = std::get_if<MixedNoise>(&noise);
  return mixed != nullptr ? mixed->lloq : std::get<LogNormalNoise>(noise).lloq;
}

bool has_noise_floor(const Noise& noise) {
  const auto* mixed = std::get_if<MixedNoise>(&noise);
  return lloq_of(noise) || (mixed != nullptr && mixed->additive_variance > 0);
}

bool is_measurable(double time, const Protocol& study) {
  return has_noise_floor(study.noise) || time >= first_arrival(study);
}

double first_measurable(const Protocol& study) {
  if (is_measurable(study.design.window.lower, study)) return study.design.window.lower;
  const double arrival = first_arrival(study);
  return std::isfinite(arrival) ? printable_times(study).around(arrival).upper : arrival;
}

std::vector<Interval> jumps(const Protocol& study) {
  std::vector<Interval> found;
  for (const pk::Dose& dose : study.doses) {
    if (dose.jumps()) add_jumps(dose, study.design.window, printable_times(study), found);
  }
  std::ranges::sort(found, {}, &Interval::lower);
  return found;
}

bool jumps_at(double time, const Protocol& study) {
  return std::ranges::any_of(study.doses, [time](const pk::Dose& dose) {
    const double start = dose.time + dose.lag.value;
    const double number = dose.is_series() ? std::round((time - start) / dose.interval) : 0;
    const bool is_given =
        (number >= 0 || dose.steady_state) && number <= static_cast<double>(dose.additional);
    return dose.jumps() && is_given &&
           std::abs(start + number * dose.interval - time) <= 1e-12 * std::abs(time);
  });
}

double time_since_dose(double time, const Protocol& study) {
  double least = study.design.window.upper - study.design.window.lower;
  for (const pk::Dose& dose : study.doses) {
    double elapsed = time - dose.time;
    if (dose.is_series() && (elapsed >= 0 || dose.steady_state)) {
      elapsed -= dose.interval * std::min(std::floor(elapsed / dose.interval),
                                          static_cast<double>(dose.additional));
    }
    if (elapsed >= 0) least = std::min(least, elapsed);
  }
  return least;
}

TimeSet allowed_times(const Protocol& study) {
  const Design& design = study.design;
  const std::vector<Interval>& allowed = design.constraints.allowed;
  return {allowed.empty() ? std::vector{design.window} : allowed, design.window};
}

TimeSet open_times(const Protocol& study) {
  TimeSet open = allowed_times(study);
  open.remove({-HUGE_VAL, first_measurable(study)});
  for (const Interval jump : jumps(study)) open.remove(jump);
  return open;
}

}  // namespace lindley::study_impl
