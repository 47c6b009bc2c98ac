#include "schedule/schedules.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

namespace lindley::study_impl {
namespace {

double whole_steps(double gap, const Grid& grid) {
  return grid.point(std::ceil(grid.index(gap) * (1 - Grid::written_precision)));
}

std::size_t capacity(const TimeSet& open, double gap, std::size_t enough) {
  std::size_t count = 0;
  for (double time = open.earliest_from(-HUGE_VAL); std::isfinite(time) && count < enough;
       time = open.earliest_from(time + gap)) {
    ++count;
  }
  return count;
}

}  // namespace

Schedules::Schedules(TimeSet open, const Constraints& constraints, std::size_t samples)
    : open_(std::move(open)),
      grid_(constraints.grid),
      gap_(grid_ ? whole_steps(constraints.min_gap, *grid_) : constraints.min_gap),
      fixed_(constraints.fixed) {
  if (samples < fixed_.size()) {
    throw Infeasible("fixed", fmt::format("the {} fixed times count among the samples, of which "
                                          "there are only {}",
                                          fixed_.size(), samples));
  }
  const std::size_t free = samples - fixed_.size();
  if (samples > constraints.bounded_samples.value_or(samples)) {
    throw Infeasible("bounds", fmt::format("there are bounds for only {} samples, not {}",
                                           *constraints.bounded_samples, samples));
  }
  if (grid_) open_.align(*grid_);
  if (open_.pieces().empty()) {
    throw grid_ ? Infeasible("grid", "no multiple of the step is a time that may be sampled")
                : Infeasible("window", "no time in it may be sampled");
  }
  for (const double time : fixed_) open_.remove({time - gap_, time + gap_});
  if (grid_) open_.align(*grid_);
  if (const std::size_t room = capacity(open_, gap_, free); room < free) {
    throw Infeasible("min_gap", fmt::format("with a gap of {} there is room for only {} samples, "
                                            "not {}",
                                            gap_, room + fixed_.size(), samples));
  }

  for (std::size_t i = 0; i < free; ++i) {
    const Interval given = constraints.bounds.empty()
                               ? Interval{open_.pieces().front().lower, open_.pieces().back().upper}
                               : constraints.bounds[i];
    const auto [lower, upper] = grid_ ? grid_->inside(given) : given;
    const double first = open_.earliest_from(lower);
    if (first > upper + open_.slack()) {
      throw Infeasible("bounds", fmt::format("the other constraints leave no time in [{}, {}]",
                                             given.lower, given.upper));
    }
    bounds_.push_back({first, std::max(first, open_.latest_until(upper))});
  }
  std::ranges::sort(bounds_, {}, [](Interval in) { return std::pair(in.lower, in.upper); });

  std::optional<Order> order = feasible_order(bounds_, open_, gap_);
  if (!order || !latest_times(*order)) {
    throw Infeasible("bounds", fmt::format("samples in these intervals cannot be {} apart", gap_));
  }
  safe_order_ = std::move(*order);
}

bool Schedules::is_convex() const {
  const auto is_unbroken = [&](Interval in) {
    return open_.nearest_piece(in.lower).upper >= in.upper;
  };
  return std::ranges::all_of(bounds_, is_unbroken) &&
         (gap_ == 0 || std::ranges::is_sorted(bounds_, {}, &Interval::upper));
}

Order Schedules::order_of(std::span<const double> free) const {
  Order order(free.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, {}, [&](std::size_t i) { return std::pair(clamped(free[i], bounds_[i]), free[i]); });
  return order;
}

bool Schedules::is_feasible(std::span<const double> free, const Order& order) const {
  double previous = -HUGE_VAL;
  return std::ranges::all_of(order, [&](std::size_t i) {
    return free[i] - std::exchange(previous, free[i]) >= gap_ - open_.slack() &&
           free[i] == open_.nearest(clamped(free[i], bounds_[i]));
  });
}

std::optional<std::vector<double>> Schedules::latest_times(const Order& order) const {
  std::vector<double> latest(order.size());
  double next = HUGE_VAL;
  for (std::size_t k = order.size(); k-- > 0;) {
    const auto [lower, upper] = bounds_[order[k]];
    next = open_.latest_until(std::min(upper, next - gap_));
    if (next < lower - open_.slack()) return std::nullopt;
    next = latest[k] = std::max(next, lower);
  }
  return latest;
}

void Schedules::project_in_order(std::span<double> free, std::span<const double> weights,
                                 const Order& order, std::span<const double> latest) const {
  std::vector<Interval> pieces;
  std::vector<double> times;
  std::vector<double> ordered_weights;
  double shortfall = 0;  // by rounding, where the samples only just fit
  double ready = -HUGE_VAL;
  for (const std::size_t i : order) {
    const Interval room{open_.earliest_from(std::max(ready, bounds_[i].lower)),
                        latest[pieces.size()]};
    const Interval piece = overlap(open_.nearest_piece(clamped(free[i], room)), bounds_[i]);
    const double earliest = clamped(ready, piece);
    shortfall = std::max(shortfall, ready - earliest);
    ready = earliest + gap_;
    pieces.push_back(piece);
    times.push_back(free[i]);
    if (!weights.empty()) ordered_weights.push_back(weights[i]);
  }
  Region::ordered(std::move(pieces), times.size(), std::max(0.0, gap_ - shortfall))
      .project(times, ordered_weights);
  for (std::size_t k = 0; k < order.size(); ++k) free[order[k]] = times[k];
}

void Schedules::project(std::span<double> free, std::span<const double> weights) const {
  if (gap_ == 0) {
    for (std::size_t i = 0; i < free.size(); ++i) {
      free[i] = open_.nearest(clamped(free[i], bounds_[i]));
    }
    return;
  }
  const Order order = order_of(free);
  if (is_feasible(free, order)) return;
  if (const auto latest = latest_times(order)) {
    project_in_order(free, weights, order, *latest);
  } else {
    project_in_order(free, weights, safe_order_, latest_times(safe_order_).value());
  }
}

void Schedules::snap(std::span<double> free) const {
  project(free);
  if (!grid_) return;
  // A run of neighbours often lies halfway between points, and must all round the same way.
  constexpr double half = 0.5 + 1e-9;
  double least = -HUGE_VAL;
  for (const std::size_t i : order_of(free)) {
    const double index = std::max(least, std::floor(grid_->index(free[i]) + half));
    free[i] = grid_->point(index);
    least = index + grid_->index(gap_);
  }
}

std::vector<double> Schedules::free_times_near(std::vector<double> schedule) const {
  std::ranges::sort(schedule);
  // Exact matches go first, lest another fixed time should take them.
  std::vector<double> missing;
  for (const double time : fixed_) {
    const auto found = std::ranges::find(schedule, time);
    found == schedule.end() ? missing.push_back(time) : void(schedule.erase(found));
  }
  for (const double time : missing) {
    schedule.erase(
        std::ranges::min_element(schedule, {}, [time](double t) { return std::abs(t - time); }));
  }
  const Order order = match(schedule, bounds_, open_.slack());
  std::vector<double> free(schedule.size());
  for (std::size_t k = 0; k < order.size(); ++k) free[order[k]] = schedule[k];
  snap(free);
  return free;
}

std::vector<double> Schedules::with_fixed(std::vector<double> free) const {
  free.insert(free.end(), fixed_.begin(), fixed_.end());
  std::ranges::sort(free);
  return free;
}

bool Schedules::contains(std::vector<double> schedule) const {
  if (schedule.size() != bounds_.size() + fixed_.size()) return false;
  std::ranges::sort(schedule);
  return std::ranges::equal(schedule, with_fixed(free_times_near(schedule)),
                            [&](double a, double b) { return std::abs(a - b) <= open_.slack(); });
}

std::vector<double> Schedules::spread() const {
  std::vector<double> free;
  for (const auto [lower, upper] : bounds_) {
    const double part = (upper - lower) / static_cast<double>(bounds_.size());
    free.push_back(lower + (static_cast<double>(free.size()) + 0.5) * part);
  }
  snap(free);
  return with_fixed(std::move(free));
}

std::vector<double> Schedules::extended(const std::vector<double>& schedule) const {
  // If there is room anywhere, there is at the start of that room, which is one of these.
  std::vector<double> places;
  places.reserve(schedule.size() + bounds_.size() + open_.pieces().size());
  for (const double time : schedule) places.push_back(time + gap_);
  for (const Interval interval : bounds_) places.push_back(interval.lower);
  for (const Interval piece : open_.pieces()) places.push_back(piece.lower);

  std::vector<double> longer = schedule;
  longer.push_back(0);
  for (const double place : places) {
    longer.back() = place;
    if (contains(longer)) break;
  }
  return with_fixed(free_times_near(longer));
}

}  // namespace lindley::study_impl
