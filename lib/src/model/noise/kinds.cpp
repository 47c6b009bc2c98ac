#include "model/noise/kinds.hpp"

#include <algorithm>
#include <cmath>
#include <variant>

#include "model/dense.hpp"
#include "support/require.hpp"

namespace lindley::detail {
namespace {

void check(const MixedNoise& noise, std::size_t /*observations*/) {
  const auto require_variance = [](const char* name, double value) {
    require(value >= 0 && std::isfinite(value), name, value, "finite and not negative");
  };
  require_variance("additive_variance", noise.additive_variance);
  require_variance("proportional_variance", noise.proportional_variance);
  require_positive("additive_variance + proportional_variance",
                   noise.additive_variance + noise.proportional_variance);
  if (noise.lloq) require_finite("lloq", *noise.lloq);
}

void check(const CorrelatedNoise& noise, std::size_t observations) {
  cholesky_factor("the noise covariance", noise.covariance, observations);
}

void check(const LogNormalNoise& noise, std::size_t /*observations*/) {
  require_positive("log_variance", noise.log_variance);
  if (noise.lloq) require_positive("lloq", *noise.lloq);
}

NoiseTraits traits(const MixedNoise& noise) {
  const double relative = std::sqrt(noise.proportional_variance);
  const double absolute =
      std::max(std::sqrt(noise.additive_variance), relative * noise.lloq.value_or(0));
  return {{absolute, relative}, false, noise.lloq.has_value()};
}

NoiseTraits traits(const CorrelatedNoise& noise) {
  double least = infinity;
  for (std::size_t j = 0; j < noise.covariance.size(); ++j)
    least = std::min(least, noise.covariance[j][j]);
  return {{std::sqrt(least), 0}};
}

NoiseTraits traits(const LogNormalNoise& noise) {
  NoiseTraits result = traits(MixedNoise{0, noise.log_variance, noise.lloq});
  result.is_logarithmic = true;
  return result;
}

auto make(const MixedNoise& noise, std::size_t observations, bool two_normals) {
  return make_independent_noise(noise, noise.lloq.value_or(-infinity), observations, two_normals);
}

auto make(const CorrelatedNoise& noise, std::size_t /*observations*/, bool /*two_normals*/) {
  return make_correlated_noise(noise);
}

auto make(const LogNormalNoise& noise, std::size_t observations, bool /*two_normals*/) {
  return make_independent_noise({.additive_variance = noise.log_variance},
                                std::log(noise.lloq.value_or(0)), observations, false);
}

}  // namespace

void check_noise(const Noise& noise, std::size_t observations) {
  std::visit([&](const auto& kind) { check(kind, observations); }, noise);
}

NoiseTraits traits_of(const Noise& noise) {
  return std::visit([](const auto& kind) { return traits(kind); }, noise);
}

std::unique_ptr<NoiseModel> make_noise(const Noise& noise, std::size_t observations,
                                       bool two_normals) {
  return std::visit([&](const auto& kind) { return make(kind, observations, two_normals); }, noise);
}

}  // namespace lindley::detail
