// Closed forms and quadrature, in plain scalar code that shares nothing with the library.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "lindley/prior.hpp"

namespace truth {

using lindley::Matrix;

/// sd^2 correlation^|i - j|
Matrix banded_covariance(std::size_t size, double sd, double correlation);

/// The posterior covariance of theta in y = X theta + noise.
Matrix linear_gaussian_posterior(const Matrix& regressors, const Matrix& prior,
                                 const Matrix& noise);

/// Half the log of the ratio of prior to posterior determinant, on the focus if there is one.
double linear_gaussian_eig(const Matrix& regressors, const Matrix& prior, const Matrix& noise,
                           std::vector<std::size_t> focus);

/// The value of a marginal at a standard normal z.
double value_at(const lindley::Marginal& marginal, double z);

struct Outcome {
  double value;
  double weight;
};
std::vector<Outcome> simpson(double from, double to, int intervals);

/// The EIG of one observation y with `density(y, mean(z))`, for one standard normal parameter z.
double eig_by_quadrature(const std::vector<Outcome>& outcomes,
                         const std::function<double(double)>& mean,
                         const std::function<double(double, double)>& density);

}  // namespace truth
