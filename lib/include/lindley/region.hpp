#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "lindley/export.h"
#include "lindley/interval.hpp"

namespace lindley {
namespace detail {
struct RegionTraits;
}

/// The designs that may be chosen. Every region lies in a box of one interval per coordinate; the
/// automatic search needs that box to be finite. The factories throw InputError.
class LINDLEY_API Region {
 public:
  /// Moves a design to the nearest one of the region.
  using Projection = std::function<void(std::span<double> design)>;
  /// The same, where distance is the sum of weight * difference^2. It lets the automatic search
  /// give each coordinate a step of its own, which is much faster when their scales differ.
  using WeightedProjection =
      std::function<void(std::span<double> design, std::span<const double> weights)>;

  static Region box(std::vector<Interval> bounds);
  static Region box(std::size_t coordinates, Interval each);

  /// Each of the first `count` coordinates lies at least `gap` above the one before.
  static Region ordered(std::vector<Interval> bounds, std::size_t count, double gap);

  /// Your own region, whose projection must stay inside `bounds`.
  static Region custom(std::vector<Interval> bounds, Projection projection);
  static Region custom(std::vector<Interval> bounds, WeightedProjection projection);

  /// The same region, where results must also lie on a grid. The search runs between the grid's
  /// points and is polished on them. `snap` moves a design to a point of the grid inside the
  /// region, and `spacing` is the distance between points along each coordinate, or zero.
  [[nodiscard]] Region on_grid(std::vector<double> spacing, Projection snap) const;

  [[nodiscard]] const std::vector<Interval>& bounds() const { return bounds_; }

  /// Empty weights are equal ones. It ignores the grid.
  void project(std::span<double> design, std::span<const double> weights = {}) const;
  /// Projects, and then goes to the grid if there is one.
  void snap(std::span<double> design) const;

 private:
  friend struct detail::RegionTraits;

  explicit Region(std::vector<Interval> bounds);

  std::vector<Interval> bounds_;
  WeightedProjection projection_;  ///< empty for a box
  bool takes_weights_ = true;
  std::size_t ordered_ = 0;
  std::vector<double> spacing_;
  Projection snap_;
};

}  // namespace lindley
