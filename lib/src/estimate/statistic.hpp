// A statistic is a smooth function G of posterior means, whose mean over the outer samples is what
// is wanted: the gradient, or the posterior variances. Any such G admits the antithetic correction.
//
// Each also has a linearised twin G0, a function of the mean and covariance of the whitened
// distance u from the Laplace approximation's mode. With M inner samples the estimate is
//
//   F(M) = G(posterior weights) - G0(Laplace weights) + G0(mean 0, covariance I)
//
// The last two terms cancel as M grows, so F tends to G however poor the approximation is.
#pragma once

#include <cstddef>
#include <memory>

#include "estimate/laplace.hpp"
#include "estimate/recipe.hpp"

namespace lindley::detail {

/// The moments of u under the Laplace weights.
struct WhiteMoments {
  ConstRows mean;
  ConstRows covariance;  ///< packed
  const Row& log_mean_weight;
};

class Statistic {
 public:
  virtual ~Statistic() = default;

  /// How many numbers of each inner sample are averaged.
  [[nodiscard]] virtual std::size_t feature_count() const = 0;
  virtual void observe(ConstRows point, Row& log_density, Rows features) = 0;

  /// Prepares G0 for a new outer batch.
  virtual void linearise(const Gaussian& laplace) = 0;

  /// Each adds `factor` times its value to `out`. Null `moments` are the exact ones.
  virtual void add_exact(ConstRows means, const Row& log_evidence, double factor, Rows out) = 0;
  virtual void add_linearised(const WhiteMoments* moments, double factor, Rows out) = 0;
};

/// The derivative terms that the gradient of this problem needs, in this form.
Terms gradient_terms(const Problem& problem, Form form);

std::unique_ptr<Statistic> make_no_statistic(Posterior& posterior);
std::unique_ptr<Statistic> make_path_gradient(Posterior& posterior);
std::unique_ptr<Statistic> make_score_gradient(Posterior& posterior, double baseline);
std::unique_ptr<Statistic> make_covariance_gradient(Posterior& posterior,
                                                    const ResponseShape& shape);
std::unique_ptr<Statistic> make_posterior_variance(Posterior& posterior);

/// A statistic's features at the Laplace mode, and their slopes in u by finite differences. Any
/// slopes leave the estimate unbiased, so nothing here needs to be exact.
class Linearisation {
 public:
  /// Only the first `count` features get slopes.
  Linearisation(const Posterior& posterior, std::size_t count)
      : posterior_(posterior), count_(count) {}

  void fit(Statistic& statistic, const Gaussian& laplace);

  [[nodiscard]] const Row& value(std::size_t feature) const { return values_[feature]; }
  [[nodiscard]] Rows slopes(std::size_t feature) {
    return Rows(slopes_).subspan(feature * posterior_.size(), posterior_.size());
  }

 private:
  const Posterior& posterior_;
  std::size_t count_;
  RowBuffer values_;
  RowBuffer slopes_;
  RowBuffer nudged_;
  RowBuffer point_;
};

}  // namespace lindley::detail
