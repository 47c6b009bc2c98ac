// The Laplace approximation of a posterior: a Gaussian at a mode, whose precision is the
// information there. The mode comes from damped Fisher scoring.
#pragma once

#include <cstddef>

#include "posterior/inner_recipe.hpp"
#include "posterior/posterior.hpp"
#include "simd/cholesky.hpp"

namespace lindley::detail {

/// The prior alone gives pivots of 1. Only an observed Hessian can give less.
inline constexpr double least_pivot = 0.25;

/// A shear of whitened points. With s = along . u, the point u moves by square s^2 + cube s^3, and
/// goes on straight from four SDs out. It keeps volume, so a density and an entropy are the same
/// on either side of it.
struct Bend {
  explicit Bend(std::size_t size) : along(size), square(size), cube(size) {}

  /// A `sign` of -1 undoes it.
  LINDLEY_INLINE void apply(Rows white, double sign, At at) const {
    if (straight) return;
    const Pack s = dot(along, white, at);
    const Pack knee = min(max(s, -4), 4);
    const Pack second = sign * knee * (2 * s - knee);
    const Pack third = sign * knee * knee * (3 * s - 2 * knee);
    for (std::size_t i = 0; i < along.size(); ++i)
      white[i][at] += second * square[i][at] + third * cube[i][at];
  }

  bool straight = true;
  RowBuffer along;         ///< of unit length
  RowBuffer square, cube;  ///< at right angles to it
};

struct Gaussian {
  explicit Gaussian(std::size_t size) : mode(size), precision(size), bend(size) {}

  /// Replaces standard normals by a draw.
  LINDLEY_INLINE void colour(Rows point, At at) const {
    bend.apply(point, 1, at);
    precision.solve_upper(point, at);
    for (std::size_t i = 0; i < mode.size(); ++i) point[i][at] += mode[i][at];
  }

  /// The inverse of `colour`.
  LINDLEY_INLINE void whiten(ConstRows point, Rows white, At at) const {
    for (std::size_t i = 0; i < mode.size(); ++i) white[i][at] = point[i][at] - mode[i][at];
    precision.multiply_upper(white, at);
    bend.apply(white, -1, at);
  }

  [[nodiscard]] LINDLEY_INLINE Pack log_density(ConstRows white, At at) const {
    return precision.log_determinant[at] - 0.5 * squared_norm(white, at);
  }

  RowBuffer mode;
  Cholesky precision;
  Bend bend;
  Row log_mass{};  ///< Laplace's estimate of the evidence that lies around this mode
};

/// A climb ends when a step promises less than `settled_gain` nats, or after so many `steps`.
struct Patience {
  int steps;
  double settled_gain;
};
inline constexpr Patience brisk{12, 0.25};  ///< near enough for a proposal
inline constexpr Patience thorough{48, 0.01};

class ModeFinder {
 public:
  explicit ModeFinder(Posterior& posterior);

  /// A fixed number of steps, which keeps the result smooth for the Sobol points.
  void fit_from_truth(int steps, Gaussian& result);

  void fit_from(const ModeStart& start, Patience patience, Gaussian& result);

 private:
  void climb(Patience patience, Gaussian& result);
  bool propose_step(const Gaussian& current, double settled_gain);
  void keep_if_better(Gaussian& current);

  Posterior& posterior_;
  Expansion best_;
  Expansion trial_;
  RowBuffer trial_point_;
  Row damping_{};  ///< the share of a full step to try; zero once a lane has settled
};

}  // namespace lindley::detail
