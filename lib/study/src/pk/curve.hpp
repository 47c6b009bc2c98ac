// The concentration curve of any dosing, for `lindley::response` to differentiate: every mode of
// the model, applied to every dose.
#pragma once

#include <algorithm>
#include <span>

#include "pk/dosing.hpp"
#include "pk/kinetics.hpp"

namespace lindley::pk {

/// T is a pack or a dual, and Time is T or double.
template <class T, class Time>
void write_curve(const Model& model, std::span<const T> parameters, std::span<const Time> design,
                 std::span<T> concentration) {
  const std::span<const Time> times = design.first(concentration.size());
  const Kinetics kinetics(model, parameters, design.subspan(times.size()));
  std::fill(concentration.begin(), concentration.end(), T(0));
  kinetics.for_each_dose([&](const Dose& dose, std::span<const Mode<T>> modes) {
    Delivery<T> delivery{.amount = kinetics.amount(dose),
                         .start = dose.time + kinetics.value(dose.lag),
                         .duration = 0};
    if (dose.duration) delivery.duration = kinetics.value(*dose.duration);
    if (dose.rate) delivery.duration = delivery.amount / *dose.rate;
    for (const Mode<T>& mode : modes) add_dose(mode, dose, delivery, times, concentration);
  });
}

}  // namespace lindley::pk
