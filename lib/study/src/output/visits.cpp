#include "output/visits.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/format.h>

#include "output/text.hpp"
#include "protocol/problem.hpp"
#include "protocol/timeline.hpp"

namespace lindley::study_impl {
namespace {

using Run = std::span<const double>;

double centre_of(Run run) {
  if (run.front() == run.back()) return run.front();  // without rounding
  return std::accumulate(run.begin(), run.end(), 0.0) / static_cast<double>(run.size());
}

std::string name_of(const DoseVariable& variable, const Protocol& study) {
  if (study.doses.size() == 1) return variable.key;
  return fmt::format("dose[{}].{}", variable.dose + 1, variable.key);
}

std::string remark(Run run, std::span<const Interval> all_jumps, const Protocol& study) {
  const std::string time = spell_time(centre_of(run), study);
  const auto is_at = [&](double other) { return spell_time(other, study) == time; };
  if (std::ranges::count(study.design.constraints.fixed, run.front()) > 0) return "fixed";
  const bool is_after = std::ranges::any_of(all_jumps, is_at, &Interval::upper);
  const bool is_before = std::ranges::any_of(all_jumps, is_at, &Interval::lower);
  if (study.design.constraints.grid) {  // whose points may be far from the dose
    if (is_after) return "after the dose";
  } else if (is_after || is_before) {
    return is_after ? "just after a dose" : "just before a dose";
  }
  if (jumps_at(run.front(), study)) return "just after a dose";  // at the start of the window
  const double first = first_measurable(study);
  if (first > study.design.window.lower && is_at(first)) {
    return "the earliest measurable; is the error realistic there?";
  }
  const std::string earliest = spell_time(run.front(), study);
  const std::string latest = spell_time(run.back(), study);
  return earliest == latest ? "" : fmt::format("({} to {})", earliest, latest);
}

}  // namespace

std::vector<Visit> found_visits(const Protocol& study, std::span<const double> design,
                                const std::optional<Windows>& windows) {
  const std::span<const double> times = times_in(design, study);
  const std::vector<Interval> all_jumps = jumps(study);
  std::vector<Visit> visits;
  for (const Run run : replicates(times, study)) {
    visits.push_back({centre_of(run), run.size(), {}, remark(run, all_jumps, study)});
    if (windows) visits.back().window = windows->windows[run.data() - times.data()];
  }
  return visits;
}

std::vector<Visit> given_visits(const Protocol& study, std::span<const double> design) {
  std::map<double, std::size_t> counts;
  for (const double time : times_in(design, study)) ++counts[time];
  std::vector<Visit> visits;
  visits.reserve(counts.size());
  for (const auto& [time, count] : counts) {
    visits.push_back({time, count, {}, jumps_at(time, study) ? "just after a dose" : ""});
  }
  return visits;
}

std::string design_line(const Protocol& study, std::span<const double> design, double spread) {
  const std::string times =
      joined(replicates(times_in(design, study), study, spread), [&](Run run) {
        return spell_time(centre_of(run), study) +
               (run.size() > 1 ? fmt::format(" ×{}", run.size()) : "");
      });
  return with_unit(times, study.units.time) +
         (study.dose_variables.empty() ? "" : "; " + list_dosing(study, design));
}

std::string spell_time(double time, const Protocol& study) {
  return fmt::format("{:.{}f}", time, time_decimals(study));
}

std::string coordinate_name(const Protocol& study, std::size_t coordinate) {
  const std::vector<double>& times = study.design.times;
  if (coordinate < times.size()) return list_times({&times[coordinate], 1}, "");
  return name_of(study.dose_variables[coordinate - times.size()], study);
}

std::string list_dosing(const Protocol& study, std::span<const double> design) {
  const double* value = dosing_in(design, study).data();
  return joined(study.dose_variables, [&](const DoseVariable& variable) {
    return with_unit(fmt::format("{} {:.5g}", name_of(variable, study), *value++),
                     variable.key == "amt" ? study.units.amount : study.units.time);
  });
}

}  // namespace lindley::study_impl
