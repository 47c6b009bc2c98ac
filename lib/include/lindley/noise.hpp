// The stock noise models, which turn a mean response into an experiment. A value below an
// `lloq`, the lower limit of quantification, is censored: it is only known to be below the limit.
#pragma once

#include <optional>
#include <variant>

#include "lindley/prior.hpp"

namespace lindley {

/// y = mean (1 + e1) + e2, with independent normal e1 and e2 for each observation. Either
/// variance may be zero, which leaves purely additive or purely multiplicative noise.
struct MixedNoise {
  double additive_variance = 0;
  double proportional_variance = 0;
  std::optional<double> lloq{};
};

/// y = mean + e, with e multivariate normal.
struct CorrelatedNoise {
  Matrix covariance;
};

/// log y = log mean + e, with independent normal e. The mean must be positive.
struct LogNormalNoise {
  double log_variance = 0;
  std::optional<double> lloq{};
};

using Noise = std::variant<MixedNoise, CorrelatedNoise, LogNormalNoise>;

}  // namespace lindley
