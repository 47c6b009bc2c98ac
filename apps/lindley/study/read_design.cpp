#include <algorithm>
#include <limits>
#include <variant>

#include <fmt/core.h>

#include "study/tables.hpp"

namespace lindley::app {
namespace {

constexpr std::size_t most_samples = 10'000;

Interval read_window(const Entry& entry) {
  if (entry.as_list().size() != 2) entry.refuse("must be two times, [first, last]");
  const Interval window{entry.children[0].as_number(), entry.children[1].as_number()};
  if (window.upper <= window.lower) entry.refuse("must end after it starts");
  return window;
}

double longest_lag(const pk::Dose& dose, const Parameters& parameters) {
  if (dose.lag.is_known()) return dose.lag.value;
  const auto* uniform = std::get_if<Uniform>(&parameters.uncertain[dose.lag.index].marginal);
  return uniform != nullptr ? uniform->max : std::numeric_limits<double>::infinity();
}

/// Without additive noise a concentration of zero is measured exactly, and has no likelihood.
void check_measurable(double time, const Entry& entry, const Study& study) {
  const auto* mixed = std::get_if<MixedNoise>(&study.noise);
  if (mixed != nullptr && mixed->additive_variance > 0) return;
  const auto has_arrived = [&](const pk::Dose& dose) {
    const double start = dose.time + longest_lag(dose, study.parameters);
    return dose.steady_state || time > start || (time == start && dose.jumps());
  };
  if (std::ranges::any_of(study.model.doses, has_arrived)) return;
  entry.refuse(fmt::format(
      "the concentration can be exactly zero at time {}, where {} error is undefined; sample only "
      "after the first dose and its longest lag, or use an error with an additive_sd",
      time, mixed != nullptr ? "a purely proportional" : "a log-normal"));
}

std::vector<double> read_times(const Entry& list, Interval window, const Study& study) {
  if (list.as_list().empty() || list.children.size() > most_samples) {
    list.refuse(fmt::format("must hold from 1 to {} times", most_samples));
  }
  std::vector<double> times;
  for (const Entry& entry : list.children) {
    const double time = entry.as_number();
    if (time < window.lower || time > window.upper) {
      entry.refuse(fmt::format("must lie in design.window, [{}, {}]", window.lower, window.upper));
    }
    check_measurable(time, entry, study);
    times.push_back(time);
  }
  return times;
}

/// The middles of equal parts of the window.
std::vector<double> spread_times(const Entry& count, Interval window, const Study& study) {
  std::vector<double> times(count.as_count(1, most_samples));
  const double part = (window.upper - window.lower) / static_cast<double>(times.size());
  for (std::size_t j = 0; j < times.size(); ++j) {
    times[j] = window.lower + (static_cast<double>(j) + 0.5) * part;
  }
  check_measurable(times.front(), count, study);
  return times;
}

/// `times` or `samples`. One that is given on the command line replaces the other in the file.
const Entry& choose_schedule(const Entry& table) {
  const Entry* times = table.find("times");
  const Entry* samples = table.find("samples");
  if (times != nullptr && samples != nullptr && times->overridden != samples->overridden) {
    return times->overridden ? *times : *samples;
  }
  return table.at_one({"times", "samples"});
}

}  // namespace

Design read_design(const Entry& table, const Study& study, Use use) {
  table.allow_only({"window", "times", "samples"},
                   {"min_gap", "fixed", "allowed", "bounds", "grid"});
  const Interval window = read_window(table.at("window"));
  if (use == Use::search) check_measurable(window.lower, table.at("window"), study);

  const Entry& schedule = choose_schedule(table);
  return {window, schedule.key == "times" ? read_times(schedule, window, study)
                                          : spread_times(schedule, window, study)};
}

}  // namespace lindley::app
