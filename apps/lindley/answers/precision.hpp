// How well a parameter is known, as a coefficient of variation in percent. For a log-normal
// parameter that is sqrt(exp(variance of the log) - 1); for any other, the SD over the prior mean.
#pragma once

#include <cmath>
#include <variant>

#include "lindley/prior.hpp"

namespace lindley::app {

inline double log_normal_cv(double log_sd) { return 100 * std::sqrt(std::expm1(log_sd * log_sd)); }

/// `sd` is that of the logarithm if the prior is log-normal.
inline double cv_of(double sd, const Marginal& prior) {
  if (const auto* normal = std::get_if<Normal>(&prior)) return 100 * sd / normal->mean;
  if (const auto* flat = std::get_if<Uniform>(&prior)) return 200 * sd / (flat->min + flat->max);
  return log_normal_cv(sd);
}

inline double prior_cv(const Marginal& prior) {
  if (const auto* normal = std::get_if<Normal>(&prior)) return cv_of(normal->sd, prior);
  if (const auto* flat = std::get_if<Uniform>(&prior)) {
    return cv_of((flat->max - flat->min) / std::sqrt(12), prior);
  }
  return log_normal_cv(std::get<LogNormal>(prior).log_sd);
}

struct PosteriorCv {
  double percent = 0;
  double se = 0;
};

}  // namespace lindley::app
