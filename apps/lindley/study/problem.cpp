#include "study/problem.hpp"

#include <utility>

namespace lindley::app {

Response response_of(const Study& study, std::size_t samples) {
  return pk::concentration(study.model, {.parameters = study.parameters.uncertain.size(),
                                         .observations = samples,
                                         .shared_coordinates = study.dose_variables.size()});
}

Problem problem_of(const Study& study, Response response) {
  const Problem problem(Prior(study.parameters.uncertain, study.parameters.correlation),
                        std::move(response), study.noise);
  return study.focus.empty() ? problem : problem.focused_on(study.focus);
}

Problem problem_of(const Study& study, std::size_t samples) {
  return problem_of(study, response_of(study, samples));
}

Problem problem_of(const Study& study) { return problem_of(study, study.design.times.size()); }

std::vector<double> design_of(const Study& study, std::vector<double> times) {
  for (const DoseVariable& variable : study.dose_variables) times.push_back(variable.start);
  return times;
}

std::span<const double> times_in(std::span<const double> design, const Study& study) {
  return design.first(design.size() - study.dose_variables.size());
}

std::span<const double> dosing_in(std::span<const double> design, const Study& study) {
  return design.last(study.dose_variables.size());
}

}  // namespace lindley::app
