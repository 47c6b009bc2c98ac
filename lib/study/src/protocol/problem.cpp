#include "protocol/problem.hpp"

#include <utility>

#include "equations/compile.hpp"

namespace lindley::study_impl {
namespace {

OdeDose::Number number_of(const pk::Quantity& quantity) {
  if (quantity.is_known()) return {.value = quantity.value};
  return {.shared_coordinate = quantity.index};
}

Response response_of(const EquationModel& model, const Protocol& study, std::size_t samples) {
  if (model.states.empty()) return equations::compile_formula(model.system, samples);
  OdeSettings settings{.observations = samples,
                       .shared_coordinates = study.dose_variables.size(),
                       .tolerance = model.tolerance,
                       .state_names = model.state_places};
  for (const pk::Dose& dose : study.doses) {
    settings.doses.push_back(
        {.state = model.dosed_states[settings.doses.size()],
         .amount = number_of(dose.amount),
         .time = dose.time,
         .duration = dose.duration ? std::optional(number_of(*dose.duration)) : std::nullopt,
         .rate = dose.rate,
         .interval = dose.interval,
         .additional = dose.additional,
         .steady_state = dose.steady_state});
  }
  return ode_response(equations::compile_ode(model.system), std::move(settings));
}

Response response_of(pk::Model model, const Protocol& study, std::size_t samples) {
  model.doses = study.doses;
  return pk::concentration(std::move(model), {.parameters = study.parameters.uncertain.size(),
                                              .observations = samples,
                                              .shared_coordinates = study.dose_variables.size()});
}

}  // namespace

Response response_of(const Protocol& study, std::size_t samples) {
  return std::visit([&](const auto& model) { return response_of(model, study, samples); },
                    study.model);
}

Problem problem_of(const Protocol& study, Response response) {
  const Problem problem(Prior(study.parameters.uncertain, study.parameters.correlation),
                        std::move(response), study.noise);
  return (study.focus.empty() ? problem : problem.focused_on(study.focus))
      .shared_by(study.team)
      .interrupted_by(study.interruption);
}

Problem problem_of(const Protocol& study, std::size_t samples) {
  return problem_of(study, response_of(study, samples));
}

Problem problem_of(const Protocol& study) { return problem_of(study, study.design.times.size()); }

std::vector<double> design_of(const Protocol& study, std::vector<double> times) {
  for (const DoseVariable& variable : study.dose_variables) times.push_back(variable.start);
  return times;
}

std::span<const double> times_in(std::span<const double> design, const Protocol& study) {
  return design.first(design.size() - study.dose_variables.size());
}

std::span<const double> dosing_in(std::span<const double> design, const Protocol& study) {
  return design.last(study.dose_variables.size());
}

}  // namespace lindley::study_impl
