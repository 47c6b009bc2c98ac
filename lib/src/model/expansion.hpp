#pragma once

#include <cstddef>

#include "simd/rows.hpp"

namespace lindley::detail {

/// Which second-order expansion of a log-likelihood is meant.
enum class Curvature {
  /// The exact score, and the Fisher information.
  scoring,
  /// For the paper's Newton step: noise variances held at the truth, and the model's Hessian.
  frozen_newton,
  /// For the paper's covariance: those same variances, and no Hessian. Only `information` is set.
  frozen_gauss_newton,
};

/// A log density around a point, per lane.
struct Expansion {
  explicit Expansion(std::size_t size) : score(size), information(triangle_size(size)) {}

  Row value{};
  RowBuffer score;
  RowBuffer information;  ///< minus the Hessian, or a stand-in for it; packed
};

}  // namespace lindley::detail
