// What one mode makes of a dose. With t the time since the dose at `time`, n(t) the number of the
// latest dose of its series, and r the mode's rate, unit boluses leave the geometric sum
//
//   B(t) = (exp(-r (t - n(t) ii)) - exp(-r (t + ii))) / (1 - exp(-r ii)),
//
// whose second exponential vanishes at steady state. An infusion of duration D at a unit rate is a
// step up followed by a step down, and gives (n(t) - n(t - D) + B(t - D) - B(t)) / r. That also
// holds when the infusions of a series overlap.
#pragma once

#include <cstddef>
#include <span>

#include "pk/model.hpp"
#include "pk/modes.hpp"

namespace lindley::pk {

/// The numbers of a dose that may differ between samples.
template <class T>
struct Delivery {
  T amount;    ///< what is available of it
  T start;     ///< its time plus the lag
  T duration;  ///< if it is an infusion
};

/// n(t) and B(t), without the denominator of B.
template <class T>
struct Remains {
  Pack latest;
  T sum;
};

/// A time that is short of a dose's by less than this share of the interval counts as that time,
/// since 0.3 / 0.1 is a little less than 3.
inline constexpr double dose_time_slack = 1e-12;

LINDLEY_INLINE Pack round_down(Pack x) {
  constexpr double rounder = 0x1.8p52;
  const Pack nearest = (x + rounder) - rounder;
  return select(nearest > x, nearest - 1, nearest);
}

/// `frequency` is the inverse of the interval.
template <class T>
LINDLEY_INLINE Remains<T> remains(const Dose& dose, double frequency, const T& decay,
                                  const T& elapsed) {
  Pack latest = dose.is_series() ? round_down(value_of(elapsed) * frequency + dose_time_slack)
                                 : select(value_of(elapsed) < 0, Pack(-1), Pack(0));
  latest = min(latest, static_cast<double>(dose.additional));
  T sum = exp(decay * (elapsed - latest * dose.interval));
  if (dose.steady_state) return {latest, sum};
  if (dose.is_series()) sum -= exp(decay * (elapsed + dose.interval));
  return {max(latest, -1), select(latest < 0, T(0), sum)};
}

/// Adds a mode's share of any dose to the concentration at each time.
template <class T, class Time>
void add_dose(const Mode<T>& mode, const Dose& dose, const Delivery<T>& delivery,
              std::span<const Time> times, std::span<T> concentration) {
  const T decay = -mode.rate;
  const double frequency = dose.is_series() ? 1 / dose.interval : 0;
  T weight = mode.weight * delivery.amount;
  if (dose.is_infusion()) weight /= mode.rate * delivery.duration;
  const T series_weight = dose.is_series() ? weight / -expm1(decay * dose.interval) : weight;

  for (std::size_t j = 0; j < times.size(); ++j) {
    const T elapsed = times[j] - delivery.start;
    Remains<T> left = remains(dose, frequency, decay, elapsed);
    if (dose.is_infusion()) {
      const Remains<T> ended = remains(dose, frequency, decay, elapsed - delivery.duration);
      concentration[j] += weight * (left.latest - ended.latest);
      left.sum = ended.sum - left.sum;
    }
    concentration[j] += series_weight * left.sum;
  }
}

}  // namespace lindley::pk
