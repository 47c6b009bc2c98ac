// Gradient ascent that needs no learning rate. Each coordinate has a reach in its own units, and
// moves by
//
//   reach * g / (|g| + 2 se)
//
// With an exact gradient that is the sign alone, as in Rprop: indifferent to scale, and content
// at a kink. With a noisy one it fades into a linear step. The reach grows while a coordinate keeps
// its direction, and shrinks when it turns. Steps are projected in their own metric, which keeps
// the constrained optimum a fixed point.
#pragma once

#include <vector>

#include "lindley/region.hpp"
#include "optimize/oracle.hpp"

namespace lindley::detail {

class Climber {
 public:
  /// The first reach is `boldness` natural scales.
  Climber(Design start, const Region& region, double boldness);
  Climber() = default;

  void step(const Estimate& estimate, const Region& region);

  /// For when the noise has fallen, so that the linear step keeps its gain.
  void scale_reach(double factor);

  [[nodiscard]] const Design& design() const { return design_; }
  /// A first-order bound on the EIG still to be had nearby, the gradient's noise included.
  [[nodiscard]] double prospect() const { return prospect_; }
  /// Whether noise accounts for most of that.
  [[nodiscard]] bool lost_in_noise() const { return lost_in_noise_; }

  void archive(Archive& archive) { archive(design_, coordinates_); }

 private:
  struct Coordinate {
    double reach = 0;
    double heading = 0;  ///< the last move's sign, times the confidence in it
    bool has_turned = false;

    void archive(Archive& archive) { archive(reach, heading, has_turned); }
  };
  struct Trial {
    Design design;
    std::vector<double> gains;  ///< move per unit of gradient
  };

  [[nodiscard]] Trial try_step(const Estimate& estimate, const Region& region) const;

  Design design_;
  std::vector<Coordinate> coordinates_;
  double prospect_ = 0;
  bool lost_in_noise_ = false;
};

}  // namespace lindley::detail
