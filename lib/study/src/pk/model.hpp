// Linear pharmacokinetics in closed form: the concentration in the central compartment of a model
// with up to two peripheral ones, after any list of doses.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "lindley/model.hpp"

namespace lindley::pk {

/// A number of the model, and where it comes from. None is negative: a parameter enters by its
/// magnitude, which folds the far tail of a normal prior back.
struct Quantity {
  enum class Source { known, parameter, design };

  Source source = Source::known;
  double value = 0;       ///< if known
  std::size_t index = 0;  ///< of the parameter, or among the shared design coordinates

  static Quantity known(double value) { return {.value = value}; }
  static Quantity parameter(std::size_t i) { return {.source = Source::parameter, .index = i}; }
  static Quantity design(std::size_t i) { return {.source = Source::design, .index = i}; }

  [[nodiscard]] bool is_known() const { return source == Source::known; }
};

enum class Compartment { depot, central };

/// One dose, or a series of equal ones. Doses add up: none resets the system. A sample at the very
/// time of a dose is taken just after it, and slopes at a kink are those to its right.
struct Dose {
  Quantity amount{};
  double time = 0;
  Compartment into = Compartment::central;
  Quantity lag = Quantity::known(0);
  Quantity bioavailability = Quantity::known(1);

  std::optional<Quantity> duration{};  ///< makes it an infusion
  std::optional<double> rate{};        ///< so does this: it lasts until the available amount is in

  double interval = 0;           ///< between the doses of a series
  std::uint64_t additional = 0;  ///< doses after the one at `time`
  bool steady_state = false;     ///< the series has been going on for ever before `time`

  [[nodiscard]] bool is_infusion() const { return duration || rate; }
  [[nodiscard]] bool is_series() const { return additional > 0 || steady_state; }
  /// Whether the concentration jumps when the dose arrives.
  [[nodiscard]] bool jumps() const { return into == Compartment::central && !is_infusion(); }
};

struct Peripheral {
  Quantity clearance;  ///< between it and the central compartment
  Quantity volume;
};

struct Model {
  static constexpr std::size_t max_compartments = 3;
  enum class Elimination { clearance, rate_constant };

  Quantity volume{};
  Quantity elimination{};
  Elimination eliminated_by = Elimination::clearance;
  std::vector<Peripheral> peripherals{};
  std::optional<Quantity> absorption_rate{};  ///< out of the depot
  std::vector<Dose> doses{};
};

/// The concentration at each sampling time. The design lists the times, then the shared
/// coordinates. The model must be one that the reader of studies lets through.
Response concentration(Model model, const ResponseShape& shape);

}  // namespace lindley::pk
