// How well a parameter is known, as a coefficient of variation in percent. For a log-normal
// parameter that is sqrt(exp(variance of the log) - 1); for any other, the SD over the size of the
// prior mean, or over the prior SD where the mean is nearer to zero than that.
#pragma once

#include <algorithm>
#include <cmath>
#include <variant>

#include "lindley/prior.hpp"

namespace lindley::study_impl {

inline double log_normal_cv(double log_sd) { return 100 * std::sqrt(std::expm1(log_sd * log_sd)); }

/// On the scale of the logarithm, for a log-normal prior.
inline double prior_sd(const Marginal& prior) {
  if (const auto* normal = std::get_if<Normal>(&prior)) return normal->sd;
  if (const auto* flat = std::get_if<Uniform>(&prior))
    return (flat->max - flat->min) / std::sqrt(12);
  return std::get<LogNormal>(prior).log_sd;
}

/// `sd` is on that same scale.
inline double cv_of(double sd, const Marginal& prior) {
  if (std::holds_alternative<LogNormal>(prior)) return log_normal_cv(sd);
  const auto* flat = std::get_if<Uniform>(&prior);
  const double mean = flat != nullptr ? (flat->min + flat->max) / 2 : std::get<Normal>(prior).mean;
  return 100 * sd / std::max(std::abs(mean), prior_sd(prior));
}

inline double prior_cv(const Marginal& prior) { return cv_of(prior_sd(prior), prior); }

struct PosteriorCv {
  double percent = 0;
  double se = 0;
};

}  // namespace lindley::study_impl
