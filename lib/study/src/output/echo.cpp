#include "output/echo.hpp"

#include <cmath>
#include <variant>

#include <fmt/format.h>

#include "answers/precision.hpp"
#include "output/text.hpp"
#include "protocol/timeline.hpp"

namespace lindley::study_impl {
namespace {

std::string describe(const Marginal& marginal) {
  if (const auto* prior = std::get_if<LogNormal>(&marginal)) {
    return fmt::format("log-normal, median {:g}, omega {:.3g} (CV {:.1f}%)", prior->median,
                       prior->log_sd, prior_cv(marginal));
  }
  if (const auto* prior = std::get_if<Normal>(&marginal)) {
    return fmt::format("normal, mean {:g}, SD {:g} (CV {:.1f}%)", prior->mean, prior->sd,
                       prior_cv(marginal));
  }
  const auto& prior = std::get<Uniform>(marginal);
  return fmt::format("uniform from {:g} to {:g} (CV {:.1f}%)", prior.min, prior.max,
                     prior_cv(marginal));
}

std::string list_model(const pk::Model& model) {
  return labelled("Model", fmt::format("{} compartment{}{}", model.peripherals.size() + 1,
                                       model.peripherals.empty() ? "" : "s",
                                       model.absorption_rate ? ", first-order absorption" : ""));
}

std::string list_model(const EquationModel& model) {
  std::string text;
  for (const std::string& line : model.lines) text += labelled(text.empty() ? "Model" : "", line);
  return text;
}

std::string list_parameters(const Parameters& parameters) {
  std::string text;
  const auto add = [&](const std::string& line) {
    text += labelled(text.empty() ? "Parameters" : "", line);
  };
  const auto& uncertain = parameters.uncertain;
  for (const Parameter& parameter : uncertain) {
    add(fmt::format("{:<4} {}", parameter.name, describe(parameter.marginal)));
  }
  for (const Parameters::Known& known : parameters.known) {
    add(fmt::format("{:<4} known, {:g}", known.name, known.value));
  }
  for (std::size_t i = 0; i < parameters.correlation.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (parameters.correlation[i][j] == 0) continue;
      add(fmt::format("{} and {} have correlation {:g}", uncertain[j].name, uncertain[i].name,
                      parameters.correlation[i][j]));
    }
  }
  return text;
}

std::string describe_dose(std::size_t position, const Protocol& study) {
  const pk::Dose& dose = study.doses[position];
  const Units& units = study.units;
  const auto spell = [&](const pk::Quantity& quantity, const std::string& unit) {
    if (quantity.source == pk::Quantity::Source::design) {
      const DoseVariable& variable = study.dose_variables[quantity.index];
      return fmt::format("{} (may be {:g} to {:g})", with_unit(variable.start, unit),
                         variable.range.lower, variable.range.upper);
    }
    return quantity.is_known() ? with_unit(quantity.value, unit)
                               : study.parameters.uncertain[quantity.index].name;
  };
  const auto* written = std::get_if<EquationModel>(&study.model);
  const std::string target = written != nullptr ? written->states[written->dosed_states[position]]
                             : dose.into == pk::Compartment::depot ? "the depot"
                                                                   : "the central compartment";
  std::string text = fmt::format("{} at time {} into {}", spell(dose.amount, units.amount),
                                 with_unit(dose.time, units.time), target);
  if (dose.duration) text += " over " + spell(*dose.duration, units.time);
  if (dose.rate) text += fmt::format(" at the rate {:g}", *dose.rate);
  if (dose.is_series()) text += ", every " + with_unit(dose.interval, units.time);
  if (dose.steady_state) text += ", at steady state";
  if (dose.additional > 0) text += fmt::format(", {} more after it", dose.additional);
  if (dose.steady_state && dose.additional == 0) text += ", none after it";
  return text;
}

std::string describe(const Noise& noise, const Units& units) {
  if (const auto* log_normal = std::get_if<LogNormalNoise>(&noise)) {
    return fmt::format("log-normal, SD of the log {:.3g} (CV {:.1f}%)",
                       std::sqrt(log_normal->log_variance),
                       log_normal_cv(std::sqrt(log_normal->log_variance)));
  }
  const auto& mixed = std::get<MixedNoise>(noise);
  const std::string proportional =
      fmt::format("proportional SD {:.3g}%", 100 * std::sqrt(mixed.proportional_variance));
  const std::string additive = with_unit(
      fmt::format("additive SD {:.3g}", std::sqrt(mixed.additive_variance)), units.concentration);
  if (mixed.additive_variance == 0 || mixed.proportional_variance == 0) {
    return mixed.additive_variance == 0 ? proportional : additive;
  }
  return proportional + ", " + additive;
}

std::string list_constraints(const Design& design, const std::string& unit) {
  const auto spell_intervals = [&](const std::vector<Interval>& intervals) {
    const auto spell = [](Interval in) { return fmt::format("{:g} to {:g}", in.lower, in.upper); };
    return with_unit(joined(intervals, spell), unit);
  };
  const Constraints& constraints = design.constraints;
  std::string text = labelled("Window", spell_intervals({design.window}));
  if (!constraints.allowed.empty()) {
    text += labelled("Allowed", spell_intervals(constraints.allowed));
  }
  if (!constraints.fixed.empty()) text += labelled("Fixed", list_times(constraints.fixed, unit));
  if (!constraints.bounds.empty()) text += labelled("Bounds", spell_intervals(constraints.bounds));
  if (constraints.min_gap > 0) {
    text += labelled("Gap", "at least " + with_unit(constraints.min_gap, unit));
  }
  if (constraints.grid) {
    text += labelled("Grid", "multiples of " + with_unit(constraints.grid->step(), unit));
  }
  return text;
}

}  // namespace

std::string echo(const Protocol& study) {
  return (study.title.empty() ? "" : study.title + "\n\n") + echo_settings(study);
}

std::string echo_settings(const Protocol& study) {
  std::string text = std::visit([](const auto& model) { return list_model(model); }, study.model);
  text += list_parameters(study.parameters);
  for (std::size_t i = 0; i < study.doses.size(); ++i) {
    text += labelled(i == 0 ? "Doses" : "", describe_dose(i, study));
  }
  text += labelled("Error", describe(study.noise, study.units));
  if (const auto lloq = lloq_of(study.noise)) {
    text += labelled("", "censored below " + with_unit(*lloq, study.units.concentration));
  }
  if (!study.focus.empty()) text += labelled("Focus", list_focus(study));
  return text + list_constraints(study.design, study.units.time);
}

std::string list_focus(const Protocol& study) {
  return joined(study.focus, [&](std::size_t k) { return study.parameters.uncertain[k].name; });
}

}  // namespace lindley::study_impl
