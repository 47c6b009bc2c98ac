#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "read/readers.hpp"

namespace lindley::study_impl {
namespace {

Interval read_interval(const Entry& entry) {
  if (entry.kind != Entry::Kind::list || entry.children.size() != 2) {
    entry.refuse("must be two times, [first, last]");
  }
  const Interval interval{entry.children[0].as_number(), entry.children[1].as_number()};
  if (interval.upper < interval.lower) entry.refuse("must not end before it starts");
  return interval;
}

std::vector<Interval> read_intervals(const Entry& list) {
  if (list.as_list().empty() || list.children.size() > most_samples ||
      list.children[0].kind != Entry::Kind::list) {
    list.refuse(fmt::format("must be a list of 1 to {} intervals, such as [[0, 8], [24, 32]]",
                            most_samples));
  }
  std::vector<Interval> intervals;
  for (const Entry& entry : list.children) intervals.push_back(read_interval(entry));
  return intervals;
}

Grid read_grid(const Entry& step, Interval window) {
  const double extent = std::max(std::abs(window.lower), std::abs(window.upper));
  if (step.as_positive() < 1e-9 * extent) {
    step.refuse("must be at least a billionth of the times in design.window");
  }
  return Grid(step.number);
}

double read_fixed_time(const Entry& entry, const Constraints& constraints, const Protocol& study) {
  const double time = read_time(entry, study);
  const auto holds = [time](Interval in) { return in.lower <= time && time <= in.upper; };
  if (!constraints.allowed.empty() && std::ranges::none_of(constraints.allowed, holds)) {
    entry.refuse("must lie in one of the intervals of design.allowed");
  }
  if (constraints.grid && !constraints.grid->holds(time)) {
    entry.refuse(fmt::format("must be a multiple of design.grid, such as {}",
                             constraints.grid->nearest(time)));
  }
  for (const double other : constraints.fixed) {
    if (std::abs(time - other) < constraints.min_gap * (1 - Grid::written_precision)) {
      entry.refuse(fmt::format("must be at least design.min_gap = {} from the fixed time {}",
                               constraints.min_gap, other));
    }
  }
  return time;
}

/// A fixed time uses up the narrowest interval that holds it.
void claim_bounds(const Entry& fixed, std::vector<Interval>& bounds) {
  const auto width_if_held = [time = fixed.number](Interval in) {
    return in.lower <= time && time <= in.upper ? in.upper - in.lower : HUGE_VAL;
  };
  const auto narrowest = std::ranges::min_element(bounds, {}, width_if_held);
  if (narrowest == bounds.end() || width_if_held(*narrowest) == HUGE_VAL) {
    fixed.refuse(fmt::format("needs an interval of its own in design.bounds, such as [{0}, {0}]",
                             fixed.number));
  }
  bounds.erase(narrowest);
}

}  // namespace

Interval read_window(const Entry& entry) {
  const Interval window = read_interval(entry);
  if (window.upper == window.lower) entry.refuse("must end after it starts");
  if (!std::isfinite(window.upper - window.lower)) entry.refuse("is too long");
  return window;
}

Constraints read_constraints(const Entry& table, const Protocol& study) {
  Constraints constraints;
  const Interval window = study.design.window;
  if (const Entry* gap = table.find("min_gap")) constraints.min_gap = gap->as_non_negative();
  if (const Entry* grid = table.find("grid")) constraints.grid = read_grid(*grid, window);
  if (const Entry* allowed = table.find("allowed")) {
    constraints.allowed = read_intervals(*allowed);
    if (TimeSet(constraints.allowed, window).pieces().empty()) {
      allowed->refuse("none of these intervals meets design.window");
    }
  }
  const Entry* bounds = table.find("bounds");
  if (bounds != nullptr) {
    constraints.bounds = read_intervals(*bounds);
    constraints.bounded_samples = constraints.bounds.size();
  }
  if (const Entry* fixed = table.find("fixed")) {
    if (fixed->as_list().size() > most_samples) {
      fixed->refuse(fmt::format("must hold at most {} times", most_samples));
    }
    for (const Entry& entry : fixed->children) {
      constraints.fixed.push_back(read_fixed_time(entry, constraints, study));
      if (bounds != nullptr) claim_bounds(entry, constraints.bounds);
    }
  }
  return constraints;
}

}  // namespace lindley::study_impl
