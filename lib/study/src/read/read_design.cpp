#include <variant>

#include <fmt/format.h>

#include "protocol/timeline.hpp"
#include "read/readers.hpp"

namespace lindley::study_impl {
namespace {

[[noreturn]] void refuse_zero(const Entry& entry, const std::string& when, const Protocol& study) {
  entry.refuse(fmt::format(
      "the concentration can be exactly zero {}, where {} error is undefined; sample only after "
      "the first dose and its longest lag, or give an lloq, or a proportional error with an "
      "additive_sd",
      when,
      std::holds_alternative<MixedNoise>(study.noise) ? "a purely proportional" : "a log-normal"));
}

std::vector<double> read_times(const Entry& list, const Protocol& study) {
  if (list.as_list().empty() || list.children.size() > most_samples) {
    list.refuse(fmt::format("must hold from 1 to {} times", most_samples));
  }
  std::vector<double> times;
  for (const Entry& entry : list.children) times.push_back(read_time(entry, study));
  return times;
}

TimeSet checked_open_times(const Entry& table, const Protocol& study) {
  if (jumps(study).size() > most_jumps) {
    table.at("window").refuse(fmt::format("must hold at most {} bolus doses", most_jumps));
  }
  if (!is_measurable(allowed_times(study).pieces().back().upper, study)) {
    refuse_zero(table.at("window"), "at every allowed time", study);
  }
  return open_times(study);
}

Schedules checked_schedules(const Entry& table, const Protocol& study, const TimeSet& open,
                            std::size_t samples) {
  const Entry* bounds = table.find("bounds");
  if (bounds != nullptr && bounds->children.size() != samples) {
    bounds->refuse(fmt::format("must have one interval for each of the {} samples, not {}", samples,
                               bounds->children.size()));
  }
  try {
    return {open, study.design.constraints, samples};
  } catch (const Infeasible& infeasible) {
    table.at(infeasible.key).refuse(infeasible.what());
  }
}

}  // namespace

double read_time(const Entry& entry, const Protocol& study) {
  const double time = entry.as_number();
  const Interval window = study.design.window;
  if (time < window.lower || time > window.upper) {
    entry.refuse(fmt::format("must lie in design.window, [{}, {}]", window.lower, window.upper));
  }
  if (!is_measurable(time, study)) refuse_zero(entry, fmt::format("at time {}", time), study);
  return time;
}

Design read_design(const Entry& table, Protocol study, Use use) {
  table.allow_only({"window", "times", "samples", "min_gap", "fixed", "allowed", "bounds", "grid"});
  Design& design = study.design;
  design.window = read_window(table.at("window"));
  const auto* written = std::get_if<EquationModel>(&study.model);
  if (written != nullptr && !written->states.empty() && design.window.lower < 0) {
    table.at("window").refuse("must not start before 0, where the equations start");
  }
  design.constraints = read_constraints(table, study);

  const Entry& schedule = table.at_one({"times", "samples"});
  if (schedule.key == "samples") {
    const std::size_t samples = schedule.as_count(1, most_samples);
    design.times =
        checked_schedules(table, study, checked_open_times(table, study), samples).spread();
    return design;
  }
  design.times = read_times(schedule, study);
  if (use == Use::search) {
    checked_schedules(table, study, checked_open_times(table, study), design.times.size());
  } else if (!schedule.overridden) {  // any times from the command line may be rated
    checked_schedules(table, study, allowed_times(study), design.times.size());
  }
  return design;
}

}  // namespace lindley::study_impl
