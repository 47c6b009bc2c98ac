// What depends on the parameters alone: the modes through which each dose reaches the samples.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "pk/model.hpp"
#include "pk/modes.hpp"

namespace lindley::pk {

/// One evaluation. T is a pack or a dual, and Design is T or double.
template <class T, class Design>
class Kinetics {
 public:
  /// `shared` are the shared design coordinates.
  Kinetics(const Model& model, std::span<const T> parameters, std::span<const Design> shared)
      : model_(model), parameters_(parameters), shared_(shared) {}

  [[nodiscard]] LINDLEY_INLINE T value(const Quantity& quantity) const {
    if (quantity.is_known()) return quantity.value;
    if (quantity.source == Quantity::Source::design) return shared_[quantity.index];
    return abs(parameters_[quantity.index]);
  }

  /// What is available of a dose.
  [[nodiscard]] LINDLEY_INLINE T amount(const Dose& dose) const {
    return value(dose.amount) * value(dose.bioavailability);
  }

  /// Calls `use` with each dose and the modes of a unit of it.
  void for_each_dose(const auto& use) const {
    std::array<Mode<T>, Model::max_compartments> storage;
    const std::span<const Mode<T>> central = central_modes(storage);
    std::array<Mode<T>, most_absorbed_modes> absorbed;
    std::size_t count = 0;
    for (const Dose& dose : model_.doses) {
      if (dose.into == Compartment::depot && count == 0) {
        absorb(central, value(*model_.absorption_rate),
               [&](const Mode<T>& mode) { absorbed[count++] = mode; });
      }
      use(dose, dose.into == Compartment::central ? central : std::span(absorbed).first(count));
    }
  }

 private:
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

  static constexpr std::size_t most_absorbed_modes = Model::max_compartments * (1 + 2 * nodes) + 1;

  const Model& model_;
  std::span<const T> parameters_;
  std::span<const Design> shared_;
};

}  // namespace lindley::pk
