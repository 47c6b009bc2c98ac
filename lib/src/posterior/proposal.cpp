// The simple proposals: the prior, the paper's, and the user's.
#include "posterior/proposal.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "simd/normal.hpp"
#include "support/require.hpp"

namespace lindley::detail {
namespace {

class PriorSampler final : public Sampler {
 public:
  explicit PriorSampler(const Posterior& posterior) : posterior_(posterior) {}

  void place(ConstRows /*uniforms*/, Rows point, Row& log_density) override {
    for (const At at : packs(posterior_.lanes())) log_density[at] = -0.5 * squared_norm(point, at);
  }

 private:
  const Posterior& posterior_;
};

/// As the paper's authors ran it: one undamped Newton step from the truth that leaves out the
/// prior's gradient, and a Gauss-Newton precision where it lands.
class NewtonSampler final : public Sampler {
 public:
  explicit NewtonSampler(Posterior& posterior)
      : posterior_(posterior), expansion_(posterior.size()), gaussian_(posterior.size()) {}

  void fit() override {
    const std::size_t lanes = posterior_.lanes();
    const ConstRows truth = posterior_.true_point();
    const Rows step = expansion_.score;
    Cholesky& factor = gaussian_.precision;

    posterior_.expand_at_truth(Curvature::frozen_newton, expansion_);
    add_scaled(1, truth, step, lanes);
    factor.factor(expansion_.information, 1e-12, lanes);
    for (const At at : packs(lanes)) {
      factor.solve_lower(step, at);
      factor.solve_upper(step, at);
      // Stay at the truth if the step is no ascent, or would leave the prior behind.
      Mask safe = factor.smallest_pivot[at] > 0;
      for (std::size_t i = 0; i < step.size(); ++i) {
        safe = safe && abs(truth[i][at] + step[i][at]) < standard_limit;
      }
      for (std::size_t i = 0; i < step.size(); ++i) {
        gaussian_.mode[i][at] = truth[i][at] + select(safe, step[i][at], 0);
      }
    }
    posterior_.expand(gaussian_.mode, Curvature::frozen_gauss_newton, expansion_);
    factor.factor(expansion_.information, least_pivot, lanes);
  }

  void place(ConstRows /*uniforms*/, Rows point, Row& log_density) override {
    for (const At at : packs(posterior_.lanes())) {
      log_density[at] = gaussian_.log_density(point, at);
      gaussian_.colour(point, at);
    }
  }

 private:
  Posterior& posterior_;
  Expansion expansion_;
  Gaussian gaussian_;
};

class CustomSampler final : public Sampler {
 public:
  CustomSampler(const Posterior& posterior, const CustomProposal& custom)
      : posterior_(posterior),
        custom_(custom),
        data_(posterior.outer().likelihood->data().size()),
        truth_(posterior.size()),
        normals_(posterior.size()),
        drawn_(posterior.size()) {}

  void place(ConstRows /*uniforms*/, Rows point, Row& log_density) override {
    for (std::size_t lane = 0; lane < posterior_.lanes(); ++lane) {
      read_lane(posterior_.outer().likelihood->data(), lane, data_);
      read_lane(posterior_.true_point(), lane, truth_);
      read_lane(point, lane, normals_);
      std::fill(drawn_.begin(), drawn_.end(), unwritten);
      const double density =
          custom_.draw({posterior_.outer().batch.design, data_, truth_, normals_}, drawn_);
      require_finite("the custom proposal's log density", density);
      log_density[lane] = density + static_cast<double>(point.size()) * log_root_two_pi;
      for (std::size_t i = 0; i < point.size(); ++i) {
        require_finite("a coordinate of the custom proposal's point", drawn_[i]);
        point[i][lane] = drawn_[i];
      }
    }
  }

 private:
  const Posterior& posterior_;
  const CustomProposal& custom_;
  std::vector<double> data_;
  std::vector<double> truth_;
  std::vector<double> normals_;
  std::vector<double> drawn_;
};

}  // namespace

std::unique_ptr<Sampler> make_prior_sampler(const Posterior& posterior) {
  return std::make_unique<PriorSampler>(posterior);
}

std::unique_ptr<Sampler> make_newton_sampler(Posterior& posterior) {
  return std::make_unique<NewtonSampler>(posterior);
}

std::unique_ptr<Sampler> make_custom_sampler(const Posterior& posterior,
                                             const CustomProposal& custom) {
  return std::make_unique<CustomSampler>(posterior, custom);
}

}  // namespace lindley::detail
