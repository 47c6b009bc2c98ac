// Samples a gap apart are jobs of equal length on one machine, with release times and deadlines.
// Serving the earliest deadline first can fail, since a job started too eagerly blocks an urgent
// one. It cannot once such starts are ruled out, which a backward pass does: the forbidden regions
// of Garey, Johnson, Simons and Tarjan.
#include "schedule/sequence.hpp"

#include <cmath>
#include <map>

namespace lindley::study_impl {
namespace {

/// Hands out each interval once: of those that have begun, the one that ends first.
class DeadlineQueue {
 public:
  explicit DeadlineQueue(std::span<const Interval> bounds) : bounds_(bounds) {}

  /// No interval is to be had before this time.
  [[nodiscard]] double next_release() const {
    return begun_.empty() ? bounds_[released_].lower : -HUGE_VAL;
  }

  std::size_t take(double time) {
    for (; released_ < bounds_.size() && (begun_.empty() || bounds_[released_].lower <= time);
         ++released_) {
      begun_.emplace(bounds_[released_].upper, released_);
    }
    return begun_.extract(begun_.begin()).mapped();
  }

 private:
  std::span<const Interval> bounds_;
  std::size_t released_ = 0;
  std::multimap<double, std::size_t> begun_;
};

/// Removes the times at which a sample would leave no room for those whose intervals begin later.
bool forbid_blocking_times(std::span<const Interval> bounds, TimeSet& open, double gap) {
  // By deadline: how late the first can be, of the samples seen so far that are due by then.
  std::map<double, double> latest_start;
  for (const Interval interval : bounds) latest_start[interval.upper] = HUGE_VAL;

  double critical = HUGE_VAL;
  for (std::size_t i = bounds.size(); i-- > 0;) {
    const auto [lower, upper] = bounds[i];
    for (auto due = latest_start.find(upper); due != latest_start.end(); ++due) {
      auto& [deadline, start] = *due;
      start = open.latest_until(std::min(deadline, start - gap));
      critical = std::min(critical, start);
    }
    if (critical < lower - open.slack()) return false;
    open.remove({critical - gap, lower});
  }
  return true;
}

}  // namespace

Order match(std::span<const double> times, std::span<const Interval> bounds, double slack) {
  DeadlineQueue queue(bounds);
  Order order;
  for (const double time : times) order.push_back(queue.take(time + slack));
  return order;
}

std::optional<Order> feasible_order(std::span<const Interval> bounds, TimeSet open, double gap) {
  if (!forbid_blocking_times(bounds, open, gap)) return std::nullopt;
  DeadlineQueue queue(bounds);
  Order order;
  for (double time = -HUGE_VAL; order.size() < bounds.size();) {
    time = open.earliest_from(std::max(time + gap, queue.next_release()));
    order.push_back(queue.take(time + open.slack()));
  }
  return order;
}

}  // namespace lindley::study_impl
