// At a bolus the best time is often the last before the jump or the first after it, and the
// gradient on each side points across to the other. An ascent in time would hop to and fro, and end
// on either side by chance. So the search moves along an axis on which each jump is opened into a
// wide hole. A step into the hole is projected back to the side it came from, and a random move
// often lands on an edge, which is where the candidates are.
#pragma once

#include <cstddef>
#include <vector>

#include "lindley/model.hpp"
#include "lindley/region.hpp"

namespace lindley::study_impl {

class StretchedTime {
 public:
  /// Each jump is given by the nearest times on its two sides, in order.
  StretchedTime(std::vector<Interval> jumps, Interval window);

  /// Whether positions differ from times at all.
  [[nodiscard]] bool has_holes() const { return !jumps_.empty(); }

  [[nodiscard]] double position(double time) const;
  /// A position in a hole gives the time at its nearer edge.
  [[nodiscard]] double time(double position) const;

  /// The same response, whose first `count` design coordinates are positions.
  [[nodiscard]] Response adapt(Response response, std::size_t count) const;

 private:
  std::vector<Interval> jumps_;
  double width_;                 ///< added at each jump
  std::vector<double> middles_;  ///< the position of each hole
};

}  // namespace lindley::study_impl
