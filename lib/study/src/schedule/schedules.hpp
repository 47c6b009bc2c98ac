// The schedules that keep a study's constraints, and the way from any list of times to one of them.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lindley/error.hpp"
#include "schedule/sequence.hpp"

namespace lindley::study_impl {

struct Constraints {
  std::vector<Interval> allowed{};  ///< empty if the whole window is
  double min_gap = 0;
  std::optional<Grid> grid{};
  std::vector<double> fixed{};     ///< they keep the other constraints; the rest are *free* samples
  std::vector<Interval> bounds{};  ///< of the free samples; empty if they have none
  /// The number of bounds, with those of fixed times.
  std::optional<std::size_t> bounded_samples{};
};

/// No schedule keeps the constraints.
struct Infeasible : InputError {
  Infeasible(const char* culprit, const std::string& reason) : InputError(reason), key(culprit) {}
  const char* key;  ///< in [design]
};

/// The fixed times are holes in the set of open times, so only the free samples are left to place.
/// With a grid, every edge and the gap are multiples of its step. Rounding then keeps them all.
class Schedules {
 public:
  /// `open` is where a sample may lie, the allowed intervals applied. Fewer samples than there are
  /// bounds take the first of them. Throws Infeasible.
  Schedules(TimeSet open, const Constraints& constraints, std::size_t samples);

  /// By free sample, in the order that every span of free times below has.
  [[nodiscard]] const std::vector<Interval>& bounds() const { return bounds_; }
  [[nodiscard]] double gap() const { return gap_; }
  /// Whether `bounds` and `gap` say it all, once the samples are put in order.
  [[nodiscard]] bool is_convex() const;

  /// Moves free times to a feasible place, between the points of the grid, and leaves feasible
  /// ones alone. The order and the piece of each sample are chosen greedily. Given those, it is the
  /// nearest place in the weighted distance. Empty weights are equal ones.
  void project(std::span<double> free, std::span<const double> weights = {}) const;
  /// The same, and then to the grid.
  void snap(std::span<double> free) const;

  /// The free times of a feasible schedule near the given one, which may come in any order.
  [[nodiscard]] std::vector<double> free_times_near(std::vector<double> schedule) const;
  /// The sorted schedule.
  [[nodiscard]] std::vector<double> with_fixed(std::vector<double> free) const;
  [[nodiscard]] bool contains(std::vector<double> schedule) const;

  /// Of n free samples, number i lies near the middle of part i of n of its bounds.
  [[nodiscard]] std::vector<double> spread() const;
  /// Adds one sample to a schedule that lacks one. The others move only if they must.
  [[nodiscard]] std::vector<double> extended(const std::vector<double>& schedule) const;

 private:
  [[nodiscard]] Order order_of(std::span<const double> free) const;
  [[nodiscard]] bool is_feasible(std::span<const double> free, const Order& order) const;
  /// The latest time of each sample in turn, if they fit in this order.
  [[nodiscard]] std::optional<std::vector<double>> latest_times(const Order& order) const;
  void project_in_order(std::span<double> free, std::span<const double> weights, const Order& order,
                        std::span<const double> latest) const;

  TimeSet open_;
  std::optional<Grid> grid_;
  double gap_;
  std::vector<double> fixed_;
  std::vector<Interval> bounds_;  ///< sorted; their ends are open times
  Order safe_order_;              ///< one in which the samples fit
};

}  // namespace lindley::study_impl
