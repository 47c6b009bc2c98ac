// The Laplace approximation of a posterior: a Gaussian at a mode, whose precision is the
// information there. The mode comes from damped Fisher scoring.
#pragma once

#include <cstddef>

#include "estimate/posterior.hpp"
#include "simd/cholesky.hpp"

namespace lindley::detail {

/// The prior alone gives pivots of 1. Only an observed Hessian can give less.
inline constexpr double least_pivot = 0.25;

struct Gaussian {
  explicit Gaussian(std::size_t size) : mode(size), precision(size) {}

  /// Replaces standard normals by a draw.
  LINDLEY_INLINE void colour(Rows point, At at) const {
    precision.solve_upper(point, at);
    for (std::size_t i = 0; i < mode.size(); ++i) point[i][at] += mode[i][at];
  }

  /// The inverse of `colour`.
  LINDLEY_INLINE void whiten(ConstRows point, Rows white, At at) const {
    for (std::size_t i = 0; i < mode.size(); ++i) white[i][at] = point[i][at] - mode[i][at];
    precision.multiply_upper(white, at);
  }

  [[nodiscard]] LINDLEY_INLINE Pack log_density(ConstRows white, At at) const {
    return precision.log_determinant[at] - 0.5 * squared_norm(white, at);
  }

  RowBuffer mode;
  Cholesky precision;
  Row log_mass{};  ///< Laplace's estimate of the evidence that lies around this mode
};

class ModeFinder {
 public:
  explicit ModeFinder(Posterior& posterior);

  /// A fixed number of steps, which keeps the result smooth for the Sobol points.
  void fit_from_truth(int steps, Gaussian& result);

  /// Climbs from `result.mode` until it has converged, or for a generous number of steps.
  void fit_from_afar(Gaussian& result);

 private:
  void climb(int steps, double settled_gain, Gaussian& result);
  bool propose_step(const Gaussian& current, double settled_gain);
  void keep_if_better(Gaussian& current);

  Posterior& posterior_;
  Expansion best_;
  Expansion trial_;
  RowBuffer trial_point_;
  Row damping_{};  ///< the share of a full step to try; zero once a lane has settled
};

}  // namespace lindley::detail
