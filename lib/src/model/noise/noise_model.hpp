// A stock noise model on a batch: data from means, and the likelihood of those data at other means.
#pragma once

#include <cstddef>
#include <memory>

#include "lindley/noise.hpp"
#include "model/guard.hpp"

namespace lindley::detail {

/// Outputs with a row per observation. Empty ones are not wanted.
struct NoiseTerms {
  Rows data_score{};   ///< d log-likelihood / d data; where censored, the log hazard
  Rows mean_score{};   ///< d log-likelihood / d mean
  Rows stretch{};      ///< d data / d mean, with the standardised residual held fixed
  Rows information{};  ///< the Fisher information on the mean
  Rows precision{};    ///< the same, without what the variance tells
};

class NoiseModel {
 public:
  virtual ~NoiseModel() = default;

  [[nodiscard]] virtual std::size_t normal_count() const = 0;
  [[nodiscard]] virtual ConstRows data() const = 0;
  [[nodiscard]] virtual ConstRows censored() const { return {}; }

  /// `stretch` receives d data / d mean with these normals held fixed.
  virtual void simulate(const Guard& guard, ConstRows mean, ConstRows normals, Rows stretch,
                        std::size_t lanes) = 0;

  /// Up to a constant.
  virtual void log_likelihood(ConstRows mean, Row& result, NoiseTerms terms, std::size_t lanes) = 0;

  /// Makes the observations of a Jacobian independent, so that `information` can weight them.
  virtual void decorrelate(Rows /*jacobian*/, std::size_t /*lanes*/) const {}
};

/// `lloq` is on the scale of the means that it will be given; -infinity for none.
std::unique_ptr<NoiseModel> make_independent_noise(const MixedNoise& noise, double lloq,
                                                   std::size_t observations, bool two_normals);
std::unique_ptr<NoiseModel> make_correlated_noise(const CorrelatedNoise& noise);

}  // namespace lindley::detail
