// Independent normal noise of variance a + b m^2 around a mean m. With r = y - m, and
// c = b m / variance the relative growth of the SD:
//
//   data score   -r / variance                  stretch       1 + r c
//   mean score   (1 + r c) r / variance - c     information   1 / variance + 2 c^2
//
// A value below the limit of quantification L is only known to be so. It is stored as L, and with
// z = r / SD its likelihood is Phi(z), and its hazard is phi(z) / (SD Phi(z)).
#include <cmath>
#include <string>

#include "model/noise/noise_model.hpp"
#include "simd/log_product.hpp"
#include "simd/normal.hpp"

namespace lindley::detail {
namespace {

/// Keeps 1 / variance finite where purely proportional noise meets a vanishing mean.
constexpr double least_variance = 1e-300;

/// One observation's share of the likelihood, and its terms.
struct Observation {
  Pack variance;
  Pack deviance;  ///< -2 log-likelihood, less log variance
  Pack data_score;
  Pack mean_score;
  Pack stretch;
  Pack information;
  Pack precision;
};

LINDLEY_INLINE Observation measured(Pack data, Pack mean, double additive, double proportional) {
  const Pack residual = data - mean;
  const Pack variance = additive + proportional * mean * mean;
  const Pack precision = reciprocal(variance);
  const Pack growth = proportional * mean * precision;
  const Pack pull = residual * precision;
  const Pack stretch = 1 + residual * growth;
  return {.variance = variance,
          .deviance = residual * pull,
          .data_score = -pull,
          .mean_score = stretch * pull - growth,
          .stretch = stretch,
          .information = precision + 2 * growth * growth,
          .precision = precision};
}

LINDLEY_INLINE void censor(Observation& observation, Mask censored, Pack residual) {
  const Pack inverse_sd = sqrt(observation.precision);
  const Pack z = residual * inverse_sd;
  const Pack log_probability = log_normal_cdf(z);
  const Pack log_ratio = -0.5 * z * z - log_root_two_pi - log_probability;
  const Pack ratio = exp(log_ratio);
  const Pack z_slope = -observation.stretch * inverse_sd;
  const Pack information = min(max(ratio * (ratio + z), 0), 1) * square(z_slope);

  const auto replace = [&](Pack& term, Pack value) { term = select(censored, value, term); };
  replace(observation.variance, 1);
  replace(observation.deviance, -2 * log_probability);
  replace(observation.data_score, log_ratio + log(inverse_sd));
  replace(observation.mean_score, ratio * z_slope);
  replace(observation.information, information);
  replace(observation.precision, information);
}

class IndependentNoise final : public NoiseModel {
 public:
  IndependentNoise(const MixedNoise& noise, double lloq, std::size_t observations, bool two_normals)
      : additive_(std::max(noise.additive_variance, least_variance)),
        proportional_(noise.proportional_variance),
        lloq_(lloq),
        two_normals_(two_normals && noise.additive_variance > 0 && proportional_ > 0),
        data_(observations),
        censored_(lloq > -infinity ? observations : 0) {}

  [[nodiscard]] std::size_t normal_count() const override {
    return data_.size() * (two_normals_ ? 2 : 1);
  }
  [[nodiscard]] ConstRows data() const override { return data_; }
  [[nodiscard]] ConstRows censored() const override { return censored_; }

  void simulate(const Guard& guard, ConstRows mean, ConstRows normals, Rows stretch,
                std::size_t lanes) override {
    const Rows data = data_;
    const double additive = additive_;
    const double proportional = proportional_;
    const double additive_sd = std::sqrt(additive);
    const double proportional_sd = std::sqrt(proportional);
    for (std::size_t j = 0; j < data.size(); ++j) {
      for (const At at : packs(lanes)) {
        const Pack m = mean[j][at];
        const Pack z = normals[j][at];
        if (two_normals_) {
          stretch[j][at] = 1 + proportional_sd * normals[data.size() + j][at];
          data[j][at] = m * stretch[j][at] + additive_sd * z;
        } else {
          const Pack variance = additive + proportional * m * m;
          const Pack z_over_sd = z * inverse_root(variance);
          data[j][at] = m + variance * z_over_sd;
          if (!stretch.empty()) stretch[j][at] = 1 + z_over_sd * proportional * m;
        }
      }
    }
    for (std::size_t j = 0; j < censored_.size(); ++j) {
      for (const At at : packs(lanes)) {
        censored_[j][at] = select(data[j][at] < lloq_, 1, 0);
        data[j][at] = max(data[j][at], lloq_);
      }
    }
    if (additive == least_variance) require_some_noise(guard, mean, lanes);
  }

  void log_likelihood(ConstRows mean, Row& result, NoiseTerms terms, std::size_t lanes) override {
    if (censored_.empty()) {
      sum_observations<false>(mean, result, terms, lanes);
    } else {
      sum_observations<true>(mean, result, terms, lanes);
    }
  }

 private:
  template <bool MayCensor>
  void sum_observations(ConstRows mean, Row& result, const NoiseTerms terms,
                        std::size_t lanes) const {
    const ConstRows data = data_;
    const double additive = additive_;
    const double proportional = proportional_;
    for_each_tile(
        data.size(), lanes, [=, this, &result](std::size_t first, std::size_t end, At at) {
          Pack deviance = first > 0 ? -2 * result[at] : 0;
          LogProduct variances;
          for (std::size_t j = first; j < end; ++j) {
            Observation one = measured(data[j][at], mean[j][at], additive, proportional);
            if (MayCensor && any(censored_[j][at] > 0)) {
              censor(one, censored_[j][at] > 0, data[j][at] - mean[j][at]);
            }
            deviance += one.deviance;
            variances.multiply(one.variance);
            if (!terms.data_score.empty()) terms.data_score[j][at] = one.data_score;
            if (!terms.mean_score.empty()) terms.mean_score[j][at] = one.mean_score;
            if (!terms.stretch.empty()) terms.stretch[j][at] = one.stretch;
            if (!terms.information.empty()) terms.information[j][at] = one.information;
            if (!terms.precision.empty()) terms.precision[j][at] = one.precision;
          }
          // The means are finite, so NaN can only come from one so large that its square overflows.
          result[at] =
              select(deviance < infinity, -0.5 * (deviance + variances.logarithm()), -infinity);
        });
  }

  /// An exact measurement would carry infinite information. A censored one does no harm.
  void require_some_noise(const Guard& guard, ConstRows mean, std::size_t lanes) const {
    for (std::size_t j = 0; j < mean.size(); ++j) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        if (proportional_ * mean[j][lane] * mean[j][lane] > 1e16 * least_variance) continue;
        if (!censored_.empty() && censored_[j][lane] > 0) continue;
        guard.fail("the noise is purely proportional, and so vanishes with mean[" +
                       std::to_string(j) + "],",
                   lane);
      }
    }
  }

  double additive_;
  double proportional_;
  double lloq_;
  bool two_normals_;
  RowBuffer data_;
  RowBuffer censored_;
};

}  // namespace

std::unique_ptr<NoiseModel> make_independent_noise(const MixedNoise& noise, double lloq,
                                                   std::size_t observations, bool two_normals) {
  return std::make_unique<IndependentNoise>(noise, lloq, observations, two_normals);
}

}  // namespace lindley::detail
