// The concentration curve that `lindley::response` differentiates: every mode of the model,
// applied to every dose.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "pk/dosing.hpp"
#include "pk/model.hpp"
#include "pk/modes.hpp"

namespace lindley::pk {

/// One evaluation. T is a pack or a dual, and Time is T or double.
template <class T, class Time>
class Curve {
 public:
  Curve(const Model& model, std::span<const T> parameters, std::span<const Time> design,
        std::span<T> concentration)
      : model_(model),
        parameters_(parameters),
        times_(design.first(concentration.size())),
        shared_(design.subspan(concentration.size())),
        concentration_(concentration) {}

  void compute() const {
    std::array<Mode<T>, Model::max_compartments> storage;
    const std::span<const Mode<T>> modes = central_modes(storage);

    for (T& sample : concentration_) sample = 0;
    for (const Dose& dose : model_.doses) {
      const auto add = [&](const Mode<T>& mode) { add_mode(mode, dose); };
      if (dose.into == Compartment::depot) {
        absorb(modes, value(*model_.absorption_rate), add);
      } else {
        for (const Mode<T>& mode : modes) add(mode);
      }
    }
  }

 private:
  [[nodiscard]] LINDLEY_INLINE T value(const Quantity& quantity) const {
    if (quantity.is_known()) return quantity.value;
    if (quantity.source == Quantity::Source::design) return shared_[quantity.index];
    return abs(parameters_[quantity.index]);
  }

  [[nodiscard]] LINDLEY_INLINE std::span<Mode<T>> central_modes(std::span<Mode<T>> storage) const {
    const std::span<Mode<T>> modes = storage.first(model_.peripherals.size() + 1);
    modes[0] = {.rate = value(model_.elimination), .weight = 1 / value(model_.volume)};
    if (model_.eliminated_by == Model::Elimination::clearance) modes[0].rate *= modes[0].weight;
    if (modes.size() > 1) distribute(modes);
    return modes;
  }

  /// Turns the mode of the central compartment alone into those of the whole model.
  [[gnu::noinline]] void distribute(std::span<Mode<T>> modes) const {
    const Mode<T> alone = modes[0];
    std::array<Exchange<T>, Model::max_compartments - 1> exchanges;
    std::size_t count = 0;
    for (const Peripheral& peripheral : model_.peripherals) {
      const T clearance = value(peripheral.clearance);
      exchanges[count++] = {clearance * alone.weight, clearance / value(peripheral.volume)};
    }
    find_modes<T>(alone.rate, alone.weight, std::span(exchanges).first(count), modes);
  }

  [[gnu::noinline]] void add_mode(const Mode<T>& mode, const Dose& dose) const {
    const T amount = value(dose.amount) * value(dose.bioavailability);
    if (dose.lag.is_known() && !dose.is_infusion() && !dose.is_series()) {
      add_bolus(mode, amount, dose.time + dose.lag.value, times_, concentration_);
      return;
    }
    Delivery<T> delivery{.amount = amount, .start = dose.time + value(dose.lag), .duration = 0};
    if (dose.duration) delivery.duration = value(*dose.duration);
    if (dose.rate) delivery.duration = amount / *dose.rate;
    add_dose(mode, dose, delivery, times_, concentration_);
  }

  const Model& model_;
  std::span<const T> parameters_;
  std::span<const Time> times_;
  std::span<const Time> shared_;
  std::span<T> concentration_;
};

}  // namespace lindley::pk
