#pragma once

#include <cmath>

#include "lindley/region.hpp"

namespace lindley::study_impl {

/// The multiples of a step. The step is kept as a fraction of whole numbers, so that three tenths
/// is 0.3 and not 0.30000000000000004.
class Grid {
 public:
  /// A step written with this relative error is still recognised, as 0.0833333 is for 1/12.
  static constexpr double written_precision = 1e-6;

  explicit Grid(double step) : denominator_(std::round(1 / step)) {
    if (std::abs(step * denominator_ - 1) < written_precision) return;
    for (denominator_ = 1; !is_whole(step * denominator_);) denominator_ *= 10;
    numerator_ = std::round(step * denominator_);
  }

  [[nodiscard]] double step() const { return point(1); }
  [[nodiscard]] double point(double index) const {
    return index * numerator_ / denominator_ + 0.0;  // never -0
  }
  /// Fractional between points.
  [[nodiscard]] double index(double time) const {
    const double steps = time * denominator_ / numerator_;
    return is_whole(steps) ? std::round(steps) : steps;
  }

  [[nodiscard]] double nearest(double time) const { return point(std::round(index(time))); }
  [[nodiscard]] bool holds(double time) const { return is_whole(index(time)); }

  /// From the first point in the interval to the last; reversed if there is none.
  [[nodiscard]] Interval inside(Interval interval) const {
    return {point(std::ceil(index(interval.lower))), point(std::floor(index(interval.upper)))};
  }

  /// The last point strictly before the time, and the next one.
  [[nodiscard]] Interval around(double time) const {
    const double next = std::ceil(index(time));
    return point(next) < time ? Interval{point(next), point(next + 1)}
                              : Interval{point(next - 1), point(next)};
  }

 private:
  static bool is_whole(double x) { return std::abs(x - std::round(x)) <= 1e-12 * std::abs(x); }

  double numerator_ = 1;
  double denominator_;
};

}  // namespace lindley::study_impl
