// A statistic is a smooth function G of posterior means, whose mean over the outer samples is what
// is wanted: a criterion, and perhaps its gradient. Any such G admits the antithetic correction.
//
// It may have a linearised twin G0, a function of the mean and covariance of the whitened
// distance u from the Laplace approximation's mode. With M inner samples the estimate is
//
//   F(M) = G(posterior weights) - G0(Laplace weights) + G0(mean 0, covariance I)
//
// The last two terms cancel as M grows, so F tends to G however poor the approximation is.
#pragma once

#include <cstddef>

#include "posterior/laplace.hpp"

namespace lindley::detail {

/// Of some inner samples, under the posterior's weights.
struct PosteriorMeans {
  ConstRows features;
  const Row& log_density;
  const Row& log_evidence;
};

/// The same of u, under the Laplace weights.
struct WhiteMoments {
  ConstRows mean;
  ConstRows covariance;  ///< packed
  const Row& log_density;
  const Row& log_mean_weight;
};

class Statistic {
 public:
  virtual ~Statistic() = default;

  /// How many numbers of each inner sample are averaged.
  [[nodiscard]] virtual std::size_t feature_count() const = 0;
  virtual void observe(ConstRows point, Row& log_density, Rows features) = 0;
  /// Adds G to `out`.
  virtual void add_exact(const PosteriorMeans& means, Rows out) = 0;

  /// Prepares G0 for a new outer batch. Without these two, G0 is zero.
  virtual void linearise(const Gaussian& /*laplace*/) {}
  /// Adds `factor` G0. Null `moments` are the exact ones.
  virtual void add_linearised(const WhiteMoments* /*moments*/, double /*factor*/, Rows /*out*/) {}
};

}  // namespace lindley::detail
