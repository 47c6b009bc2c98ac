// Where the data fix only a nonlinear combination of parameters, the posterior is a thin curved
// ridge, which a straight Gaussian soon leaves. This finds the bend that follows it.
#pragma once

#include "posterior/laplace.hpp"

namespace lindley::detail {

class RidgeFinder {
 public:
  explicit RidgeFinder(Posterior& posterior);

  /// Steps out to either side along the Gaussian's longest axis, and from there sideways onto the
  /// ridge. The bend is the cubic that leaves the mode along that axis and meets both points.
  void bend(Gaussian& gaussian);

 private:
  void find_longest_axis(Gaussian& gaussian);
  void step_out(const Gaussian& gaussian, double distance);
  void step_sideways(const Gaussian& gaussian);

  Posterior& posterior_;
  Expansion at_probe_;
  Cholesky precision_;
  RowBuffer axis_;  ///< one SD long, on the standard scale
  RowBuffer probe_;
  RowBuffer normal_;
  RowBuffer step_;
};

}  // namespace lindley::detail
