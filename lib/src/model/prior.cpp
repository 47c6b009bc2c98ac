#include "lindley/prior.hpp"

#include <cmath>
#include <utility>

#include "lindley/error.hpp"
#include "model/dense.hpp"
#include "model/prior_map.hpp"
#include "support/require.hpp"

namespace lindley {
namespace {

using namespace detail;

void check(const std::string& name, const Normal& normal) {
  require_finite("the mean of " + name, normal.mean);
  require_positive("the sd of " + name, normal.sd);
}

void check(const std::string& name, const LogNormal& log_normal) {
  require_positive("the median of " + name, log_normal.median);
  require_positive("the log_sd of " + name, log_normal.log_sd);
}

void check(const std::string& name, const Uniform& uniform) {
  require_finite("the min of " + name, uniform.min);
  require(uniform.max > uniform.min && std::isfinite(uniform.max), "the max of " + name,
          uniform.max, "finite and above its min, " + text(uniform.min));
}

void check(const std::string& name, const Quantile& quantile) {
  if (!quantile.at) throw InputError("the quantile function of " + name + " is empty");
  require(quantile.at(0.75) > quantile.at(0.25), "the upper quartile of " + name, quantile.at(0.75),
          "above the lower one");
}

}  // namespace

Prior::Prior(std::vector<Parameter> parameters, const Matrix& correlation)
    : parameters_(std::move(parameters)) {
  require(size() > 0, "the number of parameters", 0, "at least 1");
  for (std::size_t i = 0; i < size(); ++i) {
    Parameter& parameter = parameters_[i];
    if (parameter.name.empty()) parameter.name = element("theta", i);
    std::visit([&](const auto& marginal) { check(parameter.name, marginal); }, parameter.marginal);
  }
  if (correlation.empty()) return;
  factor_ = cholesky_factor("correlation", correlation, size());
  for (std::size_t i = 0; i < size(); ++i) {
    require(std::abs(correlation[i][i] - 1) < 1e-12, element(element("correlation", i), i),
            correlation[i][i], "1");
  }
}

Prior Prior::normal(const std::vector<double>& mean, const Matrix& covariance) {
  cholesky_factor("covariance", covariance, mean.size());  // for errors in the caller's terms
  std::vector<Parameter> parameters;
  Matrix correlation = covariance;
  for (std::size_t i = 0; i < mean.size(); ++i) {
    parameters.push_back({"", Normal{mean[i], std::sqrt(covariance[i][i])}});
    for (std::size_t j = 0; j < mean.size(); ++j) {
      correlation[i][j] /= std::sqrt(covariance[i][i]) * std::sqrt(covariance[j][j]);
    }
  }
  return Prior(std::move(parameters), correlation);
}

std::vector<double> Prior::values_at(std::span<const double> standard) const {
  require_design("the point", standard, size());
  RowBuffer point(size());
  for (std::size_t i = 0; i < size(); ++i) point[i].lanes.fill(standard[i]);
  PriorMap map(*this);
  std::vector<double> values(size());
  read_lane(map.apply(point, lane_step), 0, values);
  return values;
}

}  // namespace lindley
