// A prior maps independent standard normals z to parameters: x = L z correlates them (a Gaussian
// copula), and each marginal maps its x to a value. The engine works on z, the *standard scale*.
// For a dependence that no copula gives, take normal marginals and transform them in the model.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "lindley/export.h"

namespace lindley {
namespace detail {
class PriorMap;
}

/// A dense matrix as a list of rows.
using Matrix = std::vector<std::vector<double>>;

struct Normal {
  double mean = 0;
  double sd = 1;
};

struct LogNormal {
  double median = 1;
  double log_sd = 1;  ///< the SD of the logarithm
};

struct Uniform {
  double min = 0;
  double max = 1;
};

/// Any continuous distribution, by its quantile function on (0, 1). Called from several threads.
struct Quantile {
  std::function<double(double)> at;
};

using Marginal = std::variant<Normal, LogNormal, Uniform, Quantile>;

struct Parameter {
  std::string name;  ///< for messages
  Marginal marginal;
};

class LINDLEY_API Prior {
 public:
  /// `correlation` is that of the underlying normals (of the logarithms, for log-normal
  /// marginals); empty means independent. Throws InputError.
  explicit Prior(std::vector<Parameter> parameters, const Matrix& correlation = {});

  /// A multivariate normal. Throws InputError.
  static Prior normal(const std::vector<double>& mean, const Matrix& covariance);

  [[nodiscard]] std::size_t size() const { return parameters_.size(); }
  [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }

  /// The parameter values at a point of the standard scale. The origin gives the medians.
  [[nodiscard]] std::vector<double> values_at(std::span<const double> standard) const;

 private:
  friend class detail::PriorMap;

  std::vector<Parameter> parameters_;
  std::vector<double> factor_;  ///< L, packed; empty if the parameters are independent
};

}  // namespace lindley
