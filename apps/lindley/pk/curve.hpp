// The concentration curve that `lindley::response` differentiates: every mode of the model,
// applied to every dose.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include "pk/bolus.hpp"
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

    bool written = false;
    for (const Dose& dose : model_.doses) {
      if (dose.into == Compartment::central) {
        put_dose(modes, dose, written);
        continue;
      }
      std::array<Mode<T>, most_absorbed_modes> absorbed;
      std::size_t count = 0;
      absorb(modes, value(*model_.absorption_rate),
             [&](const Mode<T>& mode) { absorbed[count++] = mode; });
      put_dose(std::span(absorbed).first(count), dose, written);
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

  /// Adds the dose to the concentrations, or starts them with it if nothing is `written` yet.
  [[gnu::noinline]] void put_dose(std::span<const Mode<T>> modes, const Dose& dose,
                                  bool& written) const {
    const T amount = value(dose.amount) * value(dose.bioavailability);
    if (dose.lag.is_known() && !dose.is_infusion() && !dose.is_series()) {
      for (std::size_t m = 0; m < modes.size(); m += 2) {
        put_bolus(modes[m], m + 1 < modes.size() ? &modes[m + 1] : nullptr, amount,
                  dose.time + dose.lag.value, times_, concentration_, std::exchange(written, true));
      }
      return;
    }
    Delivery<T> delivery{.amount = amount, .start = dose.time + value(dose.lag), .duration = 0};
    if (dose.duration) delivery.duration = value(*dose.duration);
    if (dose.rate) delivery.duration = amount / *dose.rate;
    if (!std::exchange(written, true))
      std::fill(concentration_.begin(), concentration_.end(), T(0));
    for (const Mode<T>& mode : modes) add_dose(mode, dose, delivery, times_, concentration_);
  }

  static constexpr std::size_t most_absorbed_modes = Model::max_compartments * (1 + 2 * nodes) + 1;

  const Model& model_;
  std::span<const T> parameters_;
  std::span<const Time> times_;
  std::span<const Time> shared_;
  std::span<T> concentration_;
};

}  // namespace lindley::pk
