// Statistics that are sums of posterior covariances. Their features are x, p and x p:
//
//   G = E[x p] - E[p] E[x]        G0 = a' Cov(u) b,  where x ~ a . u and p ~ b . u
//
// The gradient of a response is one, with x the data score and p the velocity of each observation.
// The posterior variance of a parameter is another, with x = p.
//
// A censored observation does not move. What changes is the flux of probability across the limit,
// and the information that crossing brings. Averaged over the samples that are censored, that is
//
//   G = E[p log x] - E[p] log E[x],   with x the hazard and p the hazard times the velocity,
//
// whose G0 has the same form, with a / x in place of a and b - a p / 2x in place of b.
#include "criteria/information_gain.hpp"
#include "criteria/linearisation.hpp"
#include "model/mean_response.hpp"

namespace lindley::detail {
namespace {

constexpr double least_hazard = 1e-100;

/// a' S b, for a packed symmetric S.
LINDLEY_INLINE Pack bilinear(ConstRows a, ConstRows symmetric, ConstRows b, At at) {
  Pack sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Row* row = &symmetric[triangle_index(i, 0)];
    sum += row[i][at] * a[i][at] * b[i][at];
    for (std::size_t j = 0; j < i; ++j) {
      sum += row[j][at] * (a[i][at] * b[j][at] + a[j][at] * b[i][at]);
    }
  }
  return sum;
}

class Covariances : public Statistic {
 public:
  /// There is an x per observation of `shape`, and a p per slope.
  Covariances(Posterior& posterior, const ResponseShape& shape, ConstRows censored)
      : posterior_(posterior),
        shape_(shape),
        pair_count_(shape.observations * shape.slopes_per_observation()),
        censored_(censored),
        line_(posterior, shape.observations + pair_count_) {}

  [[nodiscard]] std::size_t feature_count() const override {
    return shape_.observations + 2 * pair_count_;
  }

  void observe(ConstRows point, Row& log_density, Rows features) override {
    posterior_.evaluate(point, log_density, features);
  }

  void linearise(const Gaussian& laplace) override {
    line_.fit(*this, laplace);
    for (std::size_t j = 0; j < censored_.size(); ++j) {
      for (const At at : packs(posterior_.lanes())) {
        if (any(censored_[j][at] > 0)) linearise_flux(j, at);
      }
    }
  }

  void add_exact(const PosteriorMeans& of_posterior, Rows out) override {
    const ConstRows means = of_posterior.features;
    for_each_pair(out, [&](std::size_t j, std::size_t p, Row& result) {
      for (const At at : packs(posterior_.lanes())) {
        Pack x = means[j][at];
        if (!censored_.empty() && any(censored_[j][at] > 0)) {
          x = select(censored_[j][at] > 0, log(max(x, least_hazard)), x);
        }
        result[at] += means[p + pair_count_][at] - means[p][at] * x;
      }
    });
  }

  void add_linearised(const WhiteMoments* moments, double factor, Rows out) override {
    for_each_pair(out, [&](std::size_t j, std::size_t p, Row& result) {
      const ConstRows a = line_.slopes(j);
      const ConstRows b = line_.slopes(p);
      for (const At at : packs(posterior_.lanes())) {
        result[at] +=
            factor * (moments != nullptr ? bilinear(a, moments->covariance, b, at) : dot(a, b, at));
      }
    });
  }

 protected:
  [[nodiscard]] Posterior& posterior() const { return posterior_; }

 private:
  /// Calls `body` with the indices of x and p among the features, and the output they add to.
  void for_each_pair(Rows out, const auto& body) const {
    const std::size_t each = shape_.slopes_per_observation();
    for (std::size_t j = 0; j < shape_.observations; ++j) {
      for (std::size_t k = 0; k < each; ++k) {
        body(j, shape_.observations + j * each + k, out[coordinate_of(shape_, j, k)]);
      }
    }
  }

  void linearise_flux(std::size_t j, At at) {
    const Mask censored = censored_[j][at] > 0;
    const Pack inverse_hazard = select(censored, 1 / max(line_.value(j)[at], least_hazard), 1);
    const Rows a = line_.slopes(j);
    for (Row& slope : a) slope[at] *= inverse_hazard;
    const std::size_t each = shape_.slopes_per_observation();
    for (std::size_t k = 0; k < each; ++k) {
      const std::size_t p = shape_.observations + j * each + k;
      const Pack half_flux = select(censored, 0.5 * line_.value(p)[at], 0);
      for (std::size_t i = 0; i < a.size(); ++i) line_.slopes(p)[i][at] -= half_flux * a[i][at];
    }
  }

  Posterior& posterior_;
  ResponseShape shape_;
  std::size_t pair_count_;
  ConstRows censored_;
  Linearisation line_;
};

class PosteriorVariance final : public Covariances {
 public:
  explicit PosteriorVariance(Posterior& posterior)
      : Covariances(posterior, {.observations = posterior.size()}, {}) {}

  void observe(ConstRows point, Row& log_density, Rows features) override {
    posterior().evaluate(point, log_density, {});
    const std::size_t size = point.size();
    posterior().outer().prior.deviations(features, posterior().lanes());
    for (std::size_t i = 0; i < size; ++i) {
      for (const At at : packs(posterior().lanes())) {
        features[size + i][at] = features[i][at];
        features[2 * size + i][at] = square(features[i][at]);
      }
    }
  }
};

}  // namespace

std::unique_ptr<Statistic> make_covariance_gradient(Posterior& posterior,
                                                    const ResponseShape& shape) {
  return std::make_unique<Covariances>(posterior, shape, posterior.outer().likelihood->censored());
}

std::unique_ptr<Statistic> make_posterior_variance(Posterior& posterior) {
  return std::make_unique<PosteriorVariance>(posterior);
}

}  // namespace lindley::detail
