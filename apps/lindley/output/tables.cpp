#include "output/tables.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "answers/sampling_windows.hpp"
#include "output/text.hpp"
#include "study/problem.hpp"
#include "study/timeline.hpp"

namespace lindley::app {
namespace {

using Run = std::span<const double>;

/// A row whose last columns may be empty.
std::string row(std::string_view label, std::string text) {
  return labelled(label, text.erase(text.find_last_not_of(' ') + 1));
}

std::string spell_time(double time, const Study& study) {
  return fmt::format("{:.{}f}", time, time_decimals(study));
}

std::string spell_centre(Run run, const Study& study) {
  return spell_time(std::accumulate(run.begin(), run.end(), 0.0) / static_cast<double>(run.size()),
                    study);
}

std::string time_heading(const Study& study) {
  return study.units.time.empty() ? "time" : fmt::format("time ({})", study.units.time);
}

std::string name_of(const DoseVariable& variable, const Study& study) {
  if (study.doses.size() == 1) return variable.key;
  return fmt::format("dose[{}].{}", variable.dose + 1, variable.key);
}

std::string list_dosing(const Study& study, std::span<const double> design) {
  const double* value = dosing_in(design, study).data();
  return joined(study.dose_variables, [&](const DoseVariable& variable) {
    return with_unit(fmt::format("{} {:.5g}", name_of(variable, study), *value++),
                     variable.key == "amt" ? study.units.amount : study.units.time);
  });
}

/// What a nurse must know about a time, or why it is where it is.
std::string remark(Run run, std::span<const Interval> all_jumps, const Study& study) {
  const std::string time = spell_centre(run, study);
  const auto is_at = [&](double other) { return spell_time(other, study) == time; };
  if (std::ranges::count(study.design.constraints.fixed, run.front()) > 0) return "fixed";
  const bool is_after = std::ranges::any_of(all_jumps, is_at, &Interval::upper);
  const bool is_before = std::ranges::any_of(all_jumps, is_at, &Interval::lower);
  if (study.design.constraints.grid) {  // whose points may be far from the dose
    if (is_after) return "after the dose";
  } else if (is_after || is_before) {
    return is_after ? "just after a dose" : "just before a dose";
  }
  const double first = first_measurable(study);
  if (first > study.design.window.lower && is_at(first)) {
    return "the earliest measurable; is the error realistic there?";
  }
  const std::string earliest = spell_time(run.front(), study);
  const std::string latest = spell_time(run.back(), study);
  return earliest == latest ? "" : fmt::format("({} to {})", earliest, latest);
}

}  // namespace

std::string design_line(const Study& study, std::span<const double> design) {
  const std::string times = joined(replicates(times_in(design, study), study), [&](Run run) {
    return spell_centre(run, study) + (run.size() > 1 ? fmt::format(" ×{}", run.size()) : "");
  });
  return with_unit(times, study.units.time) +
         (study.dose_variables.empty() ? "" : "; " + list_dosing(study, design));
}

std::string precision_table(const Study& study, std::initializer_list<PrecisionColumn> columns) {
  std::string heading = fmt::format("{:<10}{:>6}", "CV (%)", "prior");
  for (const PrecisionColumn& column : columns) heading += fmt::format("{:>18}", column.heading);
  std::string text = labelled("Precision", heading);
  for (std::size_t k = 0; k < study.parameters.uncertain.size(); ++k) {
    const Parameter& parameter = study.parameters.uncertain[k];
    std::string line = fmt::format("{:<10}{:>6.1f}", parameter.name, prior_cv(parameter.marginal));
    for (const PrecisionColumn& column : columns) {
      line += fmt::format("{:>18}", with_error(column.cv[k].percent, column.cv[k].se));
    }
    text += labelled("", line);
  }
  return text;
}

std::string schedule_table(const Study& study, const Recommendation& optimum) {
  const std::span<const double> times = times_in(optimum.design, study);
  const std::vector<Interval> all_jumps = jumps(study);
  const auto& windows = optimum.windows;
  std::string text = row("Best times", fmt::format("{:>10}  samples  {:>12}", time_heading(study),
                                                   windows ? "window" : ""));
  for (const Run run : replicates(times, study)) {
    std::string window;
    if (windows) {
      const auto [lower, upper] = windows->windows[run.data() - times.data()];
      window = fmt::format("{:>7} to {:<7}", spell_time(lower, study), spell_time(upper, study));
    }
    text += row("", fmt::format("{:>10}  {:>7}  {}  {}", spell_centre(run, study), run.size(),
                                window, remark(run, all_jumps, study)));
  }
  if (!study.dose_variables.empty()) {
    text += labelled("Best dosing", list_dosing(study, optimum.design));
  }
  if (windows) {
    text += labelled("Windows", with_error(100 * windows->kept, 100 * windows->kept_se) +
                                    "% of the EIG is kept when all times slip within them");
  }
  return text;
}

std::string gradient_table(const Study& study, const Evaluation& evaluation) {
  std::string text =
      labelled("Gradient", fmt::format("{:>10}   slope of the EIG", time_heading(study)));
  const std::vector<double>& times = study.design.times;
  for (std::size_t j = 0; j < evaluation.gradient.size(); ++j) {
    const std::string name = j < times.size()
                                 ? list_times({&times[j], 1}, "")
                                 : name_of(study.dose_variables[j - times.size()], study);
    const double slope = evaluation.gradient[j];
    text += labelled("", fmt::format("{:>10}  {}{}", name, std::signbit(slope) ? "" : " ",
                                     with_error(slope, evaluation.gradient_se[j])));
  }
  return text;
}

std::string ranking_table(const Study& study, const Ranking& ranking) {
  constexpr const char* layout = "{:<20}{:<22}{}";
  std::string text =
      labelled("Schedule", fmt::format(layout, "EIG (nats)", "less the first", "times"));
  for (std::size_t c = 0; c < ranking.entrants.size(); ++c) {
    const Ranking::Entrant& entrant = ranking.entrants[c];
    const double difference = entrant.eig - ranking.entrants.front().eig;
    text += labelled(
        fmt::format("{}{}", c + 1, c == ranking.best ? " (highest)" : ""),
        fmt::format(layout, with_error(entrant.eig, entrant.eig_se),
                    c == 0 ? "" : with_error(difference, ranking.difference_se[c][0], true),
                    list_times(times_in(entrant.design, study), study.units.time) +
                        (entrant.feasible ? "" : " (breaks the constraints)")));
  }
  return text;
}

std::string sweep_table(const Study& study, const Sweep& sweep) {
  constexpr const char* layout = "{:<20}{:<20}{}";
  std::string text = labelled("Samples", fmt::format(layout, "EIG (nats)", "gain", "best times"));
  for (const Sweep::Step& step : sweep.steps) {
    text += labelled(std::to_string(times_in(step.design, study).size()),
                     fmt::format(layout, with_error(step.eig, step.eig_se),
                                 step.gain ? with_error(*step.gain, *step.gain_se, true) : "",
                                 design_line(study, step.design)));
  }
  return text;
}

std::string level_table(const Diagnosis& diagnosis) {
  std::string text =
      "level    inner       cost  E|estimate|²  E|correction|²  kurtosis  effective\n";
  for (const LevelDiagnosis& row : diagnosis.levels) {
    text += fmt::format("{:>5}{:>9}{:>11.1f}{:>14.3e}{:>16.3e}{:>10.1f}{:>11.1f}\n", row.level,
                        row.inner_samples, row.cost, row.estimate_mean_square,
                        row.correction_mean_square, row.kurtosis, row.effective_samples);
  }
  return text;
}

}  // namespace lindley::app
