#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace lindley {

struct Interval {
  double lower = 0;
  double upper = 0;
};

/// The designs that may be chosen.
class Region {
 public:
  /// One interval per coordinate. The automatic search needs finite ones. Throws InputError.
  static Region box(std::vector<Interval> bounds);
  static Region box(std::size_t coordinates, Interval each);

  [[nodiscard]] const std::vector<Interval>& bounds() const { return bounds_; }

  /// Moves a design to the nearest one of the region.
  void project(std::span<double> design) const;

 private:
  Region() = default;

  std::vector<Interval> bounds_;
};

}  // namespace lindley
