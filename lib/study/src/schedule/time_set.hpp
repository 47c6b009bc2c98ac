#pragma once

#include <algorithm>
#include <vector>

#include "lindley/region.hpp"
#include "schedule/grid.hpp"

namespace lindley::study_impl {

inline double clamped(double time, Interval interval) {
  return std::min(std::max(time, interval.lower), interval.upper);
}

/// Reversed if they do not meet.
inline Interval overlap(Interval a, Interval b) {
  return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}

/// A union of closed intervals, its pieces. A time that misses a piece by rounding alone counts as
/// its edge, so that three gaps of 0.1 fit between 0 and 0.3.
class TimeSet {
 public:
  /// The part of `pieces` that lies in `window`. They may overlap, and come in any order.
  TimeSet(std::vector<Interval> pieces, Interval window);

  /// Takes out the times strictly between the two ends.
  void remove(Interval hole);
  /// Shortens each piece to begin and end on the grid.
  void align(const Grid& grid);

  [[nodiscard]] const std::vector<Interval>& pieces() const { return pieces_; }
  /// The distance below which two times differ by rounding alone.
  [[nodiscard]] double slack() const { return slack_; }

  /// Both are infinite if there is no such time.
  [[nodiscard]] double earliest_from(double time) const;
  [[nodiscard]] double latest_until(double time) const;

  /// The set must not be empty.
  [[nodiscard]] Interval nearest_piece(double time) const;
  [[nodiscard]] double nearest(double time) const { return clamped(time, nearest_piece(time)); }

 private:
  std::vector<Interval> pieces_;  ///< disjoint, in order
  double slack_;
};

}  // namespace lindley::study_impl
