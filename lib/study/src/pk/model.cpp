#include "pk/model.hpp"

#include <cmath>
#include <span>
#include <string>
#include <utility>

#include "lindley/adapt/response.hpp"
#include "lindley/error.hpp"
#include "pk/boluses.hpp"
#include "pk/curve.hpp"

namespace lindley::pk {
namespace {

void require(bool holds, const std::string& what, const char* rule) {
  if (!holds) throw InputError("PK model: " + what + " " + rule);
}

bool is_positive(double x) { return x > 0 && std::isfinite(x); }

void check(const Quantity& quantity, const std::string& name, const ResponseShape& shape) {
  if (quantity.is_known()) {
    require(is_positive(quantity.value), name, "must be positive and finite");
  } else if (quantity.source == Quantity::Source::parameter) {
    require(quantity.index < shape.parameters, name, "refers to a parameter that does not exist");
  } else {
    require(quantity.index < shape.shared_coordinates, name,
            "refers to a shared design coordinate that does not exist");
  }
}

void check(const Dose& dose, const std::string& name, const ResponseShape& shape) {
  check(dose.amount, name + ".amount", shape);
  check(dose.bioavailability, name + ".bioavailability", shape);
  if (!dose.lag.is_known() || dose.lag.value != 0) check(dose.lag, name + ".lag", shape);
  if (dose.duration) check(*dose.duration, name + ".duration", shape);
  if (dose.rate) check(Quantity::known(*dose.rate), name + ".rate", shape);
  if (dose.is_series() || dose.interval != 0) {
    check(Quantity::known(dose.interval), name + ".interval", shape);
  }
  require(std::isfinite(dose.time), name + ".time", "must be finite");
  require(!(dose.duration && dose.rate), name, "may have a duration or a rate, not both");
  require(dose.lag.is_known() || !dose.jumps(), name + ".lag",
          "must be known for a bolus into the central compartment: a jump at an uncertain time "
          "has no unbiased pathwise gradient");
}

void check(const Model& model, const ResponseShape& shape) {
  require(shape.own_coordinates == 1, "each observation", "must have one coordinate, its time");
  require(model.peripherals.size() < Model::max_compartments, "peripherals", "must be at most two");
  require(!model.doses.empty(), "doses", "must not be empty");
  check(model.volume, "volume", shape);
  check(model.elimination, "elimination", shape);
  if (model.absorption_rate) check(*model.absorption_rate, "absorption_rate", shape);
  for (const Peripheral& peripheral : model.peripherals) {
    check(peripheral.clearance, "a peripheral clearance", shape);
    check(peripheral.volume, "a peripheral volume", shape);
  }
  for (std::size_t i = 0; i < model.doses.size(); ++i) {
    const std::string name = "doses[" + std::to_string(i) + "]";
    check(model.doses[i], name, shape);
    require(model.doses[i].into == Compartment::central || model.absorption_rate, name,
            "goes into the depot, which needs an absorption_rate");
  }
}

template <std::size_t Parameters>
Response response_with(Model model, const ResponseShape& shape) {
  if (is_sum_of_boluses(model, shape)) {
    return model_with_evaluator<ResponseEvaluator, BolusEvaluator<Parameters>>(shape,
                                                                               std::move(model));
  }
  return response<Parameters>(shape,
                              [model = std::move(model)](auto parameters, auto design, auto mean) {
                                write_curve(model, parameters, design, mean);
                              });
}

}  // namespace

Response concentration(Model model, const ResponseShape& shape) {
  check(model, shape);
  // Three is by far the commonest count, and each further fixed count costs compile time.
  return shape.parameters == 3 ? response_with<3>(std::move(model), shape)
                               : response_with<std::dynamic_extent>(std::move(model), shape);
}

}  // namespace lindley::pk
