// An axis fitted to its data: where its ends are, and which values get a tick.
#pragma once

#include <span>
#include <vector>

#include "plot/figure.hpp"

namespace lindley::plot {

class Ruler {
 public:
  /// Values that the scale cannot show are ignored. Throws std::invalid_argument.
  Ruler(const Axis& axis, std::span<const double> data);

  [[nodiscard]] bool can_show(double value) const;
  /// 0 at the lower end and 1 at the upper. On a log scale, zero and less are at minus infinity.
  [[nodiscard]] double position(double value) const;
  [[nodiscard]] bool covers(double value) const;

  /// The axis's own ticks, or else as many round ones as there is room for.
  [[nodiscard]] std::vector<Tick> ticks(double most_intervals) const;

 private:
  [[nodiscard]] double straightened(double value) const;

  Scale scale_;
  bool counts_;
  std::vector<Tick> given_ticks_;
  double lower_ = 0;  ///< both straightened
  double upper_ = 1;
};

}  // namespace lindley::plot
