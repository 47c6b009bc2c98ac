// The prior's map z -> x = L z -> parameters on a batch, and the chain rule back through it.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "lindley/prior.hpp"
#include "model/expansion.hpp"

namespace lindley::detail {

/// The prior is cut off this many SDs out along each coordinate, and beyond the ball below, which
/// together lose under 1e-10 of its mass. Heavy-tailed proposals go much further, and no model
/// should have to survive that.
inline constexpr double standard_limit = 8;

LINDLEY_INLINE Pack within_prior(Pack coordinate) {
  return min(max(coordinate, -standard_limit), standard_limit);
}

/// Laurent and Massart's bound: a chi-squared variable exceeds it with probability below exp(-25).
inline double squared_norm_limit(std::size_t size) {
  const auto degrees = static_cast<double>(size);
  return degrees + 10 * std::sqrt(degrees) + 50;
}

/// Beyond this squared distance lies about a millionth of the prior, by Wilson and Hilferty's cube.
inline double remote_squared_norm(std::size_t size) {
  const auto degrees = static_cast<double>(size);
  const double variance = 2 / (9 * degrees);
  return degrees * std::pow(1 - variance + 4.75 * std::sqrt(variance), 3);
}

class PriorMap {
 public:
  /// The parameters listed in `leading` get the first coordinates of z, and depend on no others.
  /// Holding those coordinates fixed therefore leaves the conditional prior of the rest.
  explicit PriorMap(const Prior& prior, std::span<const std::size_t> leading = {});

  /// The parameter values, which stay valid until the next call.
  ConstRows apply(ConstRows standard, std::size_t lanes);
  [[nodiscard]] ConstRows values() const { return values_; }

  /// Re-expresses in z an expansion taken at the last point applied. The map's own curvature
  /// belongs in a Hessian, but not in a Fisher information.
  void pull_back(const Expansion& in_parameters, bool with_curvature, Expansion& in_standard,
                 std::size_t lanes);

  /// The last point's distance from the medians, on the scale on which each parameter's spread is
  /// quoted: that of the logarithm for a log-normal, and its own otherwise.
  void deviations(Rows out, std::size_t lanes) const;

 private:
  void multiply_transposed(Rows vector, std::size_t stride, std::size_t lanes) const;

  const Prior& prior_;
  std::size_t size_;
  std::vector<std::size_t> order_;  ///< the parameter behind each coordinate
  std::vector<double> factor_;      ///< L in that order; empty if independent
  std::vector<double> medians_;
  RowBuffer normals_;  ///< x, by coordinate
  RowBuffer values_;   ///< by parameter
  RowBuffer slopes_;   ///< d value / dx, by coordinate
  RowBuffer bends_;    ///< the second derivative
  RowBuffer square_;
};

}  // namespace lindley::detail
