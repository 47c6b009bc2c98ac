#include "output/tables.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "output/text.hpp"
#include "output/visits.hpp"
#include "protocol/problem.hpp"
#include "protocol/timeline.hpp"

namespace lindley::study_impl {
namespace {

/// A row whose last columns may be empty.
std::string row(std::string_view label, std::string text) {
  return labelled(label, text.erase(text.find_last_not_of(' ') + 1));
}

std::string time_heading(const Protocol& study) {
  return study.units.time.empty() ? "time" : fmt::format("time ({})", study.units.time);
}

}  // namespace

KeptShare kept_share(const Windows& windows) {
  const double excess = 100 * (windows.kept - 1);
  const double se = 100 * windows.kept_se;
  if (excess > 3 * se) {
    return {"100%", "; slipping even adds " + with_error(excess, se) +
                        "%, as constraints or an early stop hold the times off an optimum"};
  }
  if (excess == 0 && se == 0) return {"100%"};  // nothing can slip
  return {with_error(100 * std::min(windows.kept, 1.0), se) + "%"};
}

std::string precision_table(const Protocol& study, std::initializer_list<PrecisionColumn> columns) {
  std::string heading = fmt::format("{:<10}{:>6}", "CV (%)", "prior");
  for (const PrecisionColumn& column : columns) heading += fmt::format("{:>18}", column.heading);
  std::string text = labelled("Precision", heading);
  for (std::size_t k = 0; k < study.parameters.uncertain.size(); ++k) {
    const Parameter& parameter = study.parameters.uncertain[k];
    std::string line = fmt::format("{:<10} {:>5.1f}", parameter.name, prior_cv(parameter.marginal));
    for (const PrecisionColumn& column : columns) {
      line += fmt::format("  {:>16}", with_error(column.cv[k].percent, column.cv[k].se));
    }
    text += labelled("", line);
  }
  return text;
}

std::string schedule_table(const Protocol& study, const Recommendation& optimum) {
  const auto& windows = optimum.windows;
  std::string text = row("Best times", fmt::format("{:>10}  samples  {:>12}", time_heading(study),
                                                   windows ? "window" : ""));
  for (const Visit& visit : found_visits(study, optimum.design, windows)) {
    std::string window;
    if (visit.window) {
      window = fmt::format("{:>7} to {:<7}", spell_time(visit.window->lower, study),
                           spell_time(visit.window->upper, study));
    }
    text += row("", fmt::format("{:>10}  {:>7}  {}  {}", spell_time(visit.time, study),
                                visit.samples, window, visit.remark));
  }
  if (!study.dose_variables.empty()) {
    text += labelled("Best dosing", list_dosing(study, optimum.design));
  }
  if (windows) {
    const auto [figure, remark] = kept_share(*windows);
    text += labelled("Windows",
                     figure + " of the EIG is kept when all times slip within them" + remark);
  }
  return text;
}

std::string gradient_table(const Protocol& study, const Evaluation& evaluation) {
  std::string text =
      labelled("Gradient", fmt::format("{:>10}   slope of the EIG", time_heading(study)));
  for (std::size_t j = 0; j < evaluation.gradient.size(); ++j) {
    const double slope = evaluation.gradient[j];
    text += labelled(
        "", fmt::format("{:>10}  {}{}", coordinate_name(study, j), std::signbit(slope) ? "" : " ",
                        with_error(slope, evaluation.gradient_se[j])));
  }
  return text;
}

std::string curve_table(const Protocol& study, const Curve& curve) {
  const std::string& unit = study.units.concentration;
  const std::optional<double> lloq = lloq_of(study.noise);
  std::string text = labelled(
      "Curve", fmt::format("{:>10}  {:>10}  {}", time_heading(study), "typical",
                           "about 90% of subjects" + (unit.empty() ? "" : " (" + unit + ")")));
  for (const CurvePoint& point : curve) {
    text +=
        row("", fmt::format("{:>10}  {:>10.4g}  {:>8.3g} to {:<8.3g}  {}",
                            list_times({&point.time, 1}, ""), point.typical, point.lower,
                            point.upper, lloq && point.typical < *lloq ? "below the lloq" : ""));
  }
  return text;
}

std::string ranking_table(const Protocol& study, const Ranking& ranking) {
  constexpr const char* layout = "{:<18}  {:<20}  {}";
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

std::string sweep_table(const Protocol& study, const Sweep& sweep) {
  constexpr const char* layout = "{:<18}  {:<18}  {}";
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
    text += fmt::format("{:>5} {:>8} {:>10.1f} {:>13.3e} {:>15.3e} {:>9.1f} {:>10.1f}\n", row.level,
                        row.inner_samples, row.cost, row.estimate_mean_square,
                        row.correction_mean_square, row.kurtosis, row.effective_samples);
  }
  return text;
}

}  // namespace lindley::study_impl
