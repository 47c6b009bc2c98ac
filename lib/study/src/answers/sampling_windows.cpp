#include "answers/sampling_windows.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "protocol/problem.hpp"
#include "protocol/timeline.hpp"

namespace lindley::study_impl {
namespace {

/// How far each of the sorted times may slip at most.
std::vector<Interval> slip_limits(std::span<const double> times, const Protocol& study) {
  const Constraints& constraints = study.design.constraints;
  std::vector<double> fixed = constraints.fixed;
  std::vector<double> free;
  std::ranges::sort(fixed);
  std::ranges::set_difference(times, fixed, std::back_inserter(free));

  std::vector<Interval> bounds = constraints.bounds;
  bounds.resize(free.size(), study.design.window);
  std::ranges::sort(bounds, {}, &Interval::lower);
  const TimeSet open = open_times(study);
  const Order order = match(free, bounds, open.slack());

  std::vector<Interval> limits;
  std::size_t next = 0;  // of the free times
  for (const double time : times) {
    const bool is_free = next < free.size() && free[next] == time;
    limits.push_back(is_free ? overlap(open.nearest_piece(time), bounds[order[next++]])
                             : Interval{time, time});
  }
  return limits;
}

Interval common_part(std::span<const Interval> intervals) {
  return std::accumulate(intervals.begin(), intervals.end(), intervals.front(), overlap);
}

/// The windows of replicates differ only by noise. Their mean loses the same, to first order.
Interval mean(std::span<const Interval> intervals) {
  Interval sum;
  for (const auto [lower, upper] : intervals) sum = {sum.lower + lower, sum.upper + upper};
  const auto count = static_cast<double>(intervals.size());
  return {sum.lower / count, sum.upper / count};
}

}  // namespace

std::vector<std::span<const double>> replicates(std::span<const double> sorted,
                                                const Protocol& study, double spread) {
  const Constraints& constraints = study.design.constraints;
  const bool is_exact = constraints.min_gap > 0 || constraints.grid || !constraints.fixed.empty() ||
                        !constraints.bounds.empty();
  const TimeSet open = open_times(study);
  std::vector<std::span<const double>> runs;
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto is_distinct = [&](double time) {
      const double reach = is_exact ? 0 : spread * time_since_dose(time, study);
      return time > *first && (time > *first + reach || time > open.nearest_piece(*first).upper);
    };
    const auto last = std::find_if(first + 1, sorted.end(), is_distinct);
    runs.emplace_back(std::exchange(first, last), last);
  }
  return runs;
}

Windows sampling_windows(const Protocol& study, std::span<const double> design,
                         std::uint64_t seed) {
  const std::span<const double> times = times_in(design, study);
  const auto runs = replicates(times, study);
  const auto part = [&](std::vector<Interval>& all, std::span<const double> run) {
    return std::span(all).subspan(static_cast<std::size_t>(run.data() - times.data()), run.size());
  };
  const auto widened = [](Interval in, std::span<const double> run) {
    return Interval{std::min(in.lower, run.front()), std::max(in.upper, run.back())};
  };

  std::vector<Interval> limits = slip_limits(times, study);
  for (const auto run : runs) {
    std::ranges::fill(part(limits, run), widened(common_part(part(limits, run)), run));
  }
  for (const double value : dosing_in(design, study)) limits.push_back({value, value});

  Windows result = slip_windows(problem_of(study, times.size()), design, limits, {.seed = seed});
  result.windows.resize(times.size());
  for (const auto run : runs) {
    const std::span<Interval> own = part(result.windows, run);
    std::ranges::fill(own, widened(overlap(mean(own), part(limits, run).front()), run));
  }
  return result;
}

}  // namespace lindley::study_impl
