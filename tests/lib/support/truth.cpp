#include "support/truth.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

namespace truth {
namespace {

/// Conditions a joint normal covariance on variable k, and returns that variable's variance.
double condition_on(Matrix& covariance, std::size_t k) {
  const std::vector<double> column = covariance[k];
  for (std::size_t i = 0; i < column.size(); ++i) {
    for (std::size_t j = 0; j < column.size(); ++j)
      covariance[i][j] -= column[i] * column[j] / column[k];
  }
  return column[k];
}

double log_determinant(Matrix covariance, const std::vector<std::size_t>& variables) {
  double sum = 0;
  for (const std::size_t k : variables) sum += std::log(condition_on(covariance, k));
  return sum;
}

}  // namespace

Matrix banded_covariance(std::size_t size, double sd, double correlation) {
  Matrix covariance(size, std::vector<double>(size));
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      covariance[i][j] =
          sd * sd * std::pow(correlation, static_cast<double>(i > j ? i - j : j - i));
    }
  }
  return covariance;
}

Matrix linear_gaussian_posterior(const Matrix& regressors, const Matrix& prior,
                                 const Matrix& noise) {
  // The joint covariance of (theta, y), whose loadings on theta are the identity and X.
  const std::size_t size = prior.size();
  Matrix loadings = banded_covariance(size, 1, 0);
  loadings.insert(loadings.end(), regressors.begin(), regressors.end());
  Matrix joint(loadings.size(), std::vector<double>(loadings.size()));
  for (std::size_t i = 0; i < joint.size(); ++i) {
    for (std::size_t j = 0; j < joint.size(); ++j) {
      for (std::size_t p = 0; p < size; ++p) {
        joint[i][j] += loadings[i][p] * std::inner_product(prior[p].begin(), prior[p].end(),
                                                           loadings[j].begin(), 0.0);
      }
      if (i >= size && j >= size) joint[i][j] += noise[i - size][j - size];
    }
  }
  for (std::size_t k = size; k < joint.size(); ++k) condition_on(joint, k);
  joint.resize(size);
  for (auto& row : joint) row.resize(size);
  return joint;
}

double linear_gaussian_eig(const Matrix& regressors, const Matrix& prior, const Matrix& noise,
                           std::vector<std::size_t> focus) {
  if (focus.empty()) {
    focus.resize(prior.size());
    std::iota(focus.begin(), focus.end(), 0);
  }
  return (log_determinant(prior, focus) -
          log_determinant(linear_gaussian_posterior(regressors, prior, noise), focus)) /
         2;
}

double value_at(const lindley::Marginal& marginal, double z) {
  const double probability = std::erfc(-z / std::numbers::sqrt2) / 2;
  if (const auto* m = std::get_if<lindley::Normal>(&marginal)) return m->mean + m->sd * z;
  if (const auto* m = std::get_if<lindley::LogNormal>(&marginal))
    return m->median * std::exp(m->log_sd * z);
  if (const auto* m = std::get_if<lindley::Uniform>(&marginal))
    return std::lerp(m->min, m->max, probability);
  return std::get<lindley::Quantile>(marginal).at(probability);
}

std::vector<Outcome> simpson(double from, double to, int intervals) {
  const double step = (to - from) / intervals;
  std::vector<Outcome> nodes;
  for (int i = 0; i <= intervals; ++i) {
    const double multiple = i == 0 || i == intervals ? 1 : 2 + 2 * (i % 2);
    nodes.push_back({from + i * step, multiple * step / 3});
  }
  return nodes;
}

double eig_by_quadrature(const std::vector<Outcome>& outcomes,
                         const std::function<double(double)>& mean,
                         const std::function<double(double, double)>& density) {
  std::vector<Outcome> means = simpson(-6, 6, 400);
  for (auto& [value, weight] : means) {
    weight *= std::exp(-value * value / 2) / std::sqrt(2 * std::numbers::pi);
    value = mean(value);
  }
  const auto entropy_term = [](double p) { return p > 0 ? p * std::log(p) : 0; };
  double eig = 0;
  for (const Outcome& y : outcomes) {
    double evidence = 0;
    for (const auto [value, weight] : means) {
      const double likelihood = density(y.value, value);
      evidence += weight * likelihood;
      eig += y.weight * weight * entropy_term(likelihood);
    }
    eig -= y.weight * entropy_term(evidence);
  }
  return eig;
}

}  // namespace truth
