#include "black_box/steps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <variant>

#include "support/require.hpp"

namespace lindley::detail {
namespace {

double spread_of(const Normal& normal) { return normal.sd; }
double spread_of(const LogNormal& /*log_normal*/) { return 0; }
double spread_of(const Uniform& uniform) { return (uniform.max - uniform.min) / 2; }
double spread_of(const Quantile& quantile) { return quantile.at(0.75) - quantile.at(0.25); }

/// At most a quarter of `length`, so that two steps fit on one side of any point of an interval.
double balanced_step(int order, double precision, double x, double length) {
  const double noise = precision * std::max(std::abs(x) / length, 1.0);
  return length * std::min(order == 1 ? std::sqrt(noise) : std::cbrt(noise), 0.25);
}

std::vector<Interval> checked_design_bounds(const std::vector<Interval>& bounds, std::size_t size) {
  require(bounds.size() == 1 || bounds.size() == size, "the size of design_bounds",
          static_cast<double>(bounds.size()),
          "1 or the design's, " + std::to_string(size) + ", for finite differences in the design");
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    const auto [lower, upper] = bounds[i];
    const std::string name = element("design_bounds", i);
    require_finite(name + ".lower", lower);
    require(upper >= lower && std::isfinite(upper), name + ".upper", upper,
            "finite and at least the lower bound, " + text(lower));
  }
  return bounds.size() == size ? bounds : std::vector(size, bounds[0]);
}

}  // namespace

void require_in_bounds(std::size_t i, double value, Interval bounds) {
  if (value >= bounds.lower && value <= bounds.upper) return;
  require(false, element("design", i), value,
          "within the model's bounds, from " + text(bounds.lower, 15) + " to " +
              text(bounds.upper, 15));
}

double Stencil::slope(double at_centre, std::array<double, 2> at_nodes) const {
  const auto usable = [&](std::size_t k) {
    return nodes[k] != centre && at_nodes[k] != -std::numeric_limits<double>::infinity();
  };
  const auto secant = [&](std::size_t k) {
    return usable(k) ? (at_nodes[k] - at_centre) / (nodes[k] - centre) : 0;
  };
  if (!usable(0) || !usable(1)) return secant(0) + secant(1);
  return secant(0) + (secant(0) - secant(1)) * (nodes[0] - centre) / (nodes[1] - nodes[0]);
}

Steps::Steps(const Prior& prior, std::size_t design_size, const BlackBoxOptions& options)
    : precision_(options.precision) {
  require(precision_ >= 1e-16 && precision_ <= 1e-3, "precision", precision_,
          "from 1e-16 to 0.001");
  if (!options.has_slopes) bounds_ = checked_design_bounds(options.design_bounds, design_size);
  const std::vector<double> medians = prior.values_at(std::vector<double>(prior.size()));
  for (std::size_t p = 0; p < prior.size(); ++p) {
    const Marginal& marginal = prior.parameters()[p].marginal;
    scales_.push_back({medians[p], std::visit([](auto& of) { return spread_of(of); }, marginal)});
  }
}

double Steps::nudged(std::size_t p, double value) const {
  const auto [median, spread] = scales_[p];
  const double step = balanced_step(1, precision_, value, spread > 0 ? spread : value);
  return value > median ? value - step : value + step;
}

Stencil Steps::around(std::size_t i, double value) const {
  const auto [lower, upper] = bounds_[i];
  require_in_bounds(i, value, bounds_[i]);
  const double width = upper - lower;
  if (width == 0) return {value, {value, value}};

  // Times and doses bend faster near zero. Where in doubt the step is short: noise averages out
  // over the samples, and truncation does not.
  const double length = std::clamp(std::abs(value), width / 100, width);
  const double step = balanced_step(2, precision_, value, length);
  if (value - step < lower) return {value, {value + step, value + 2 * step}};
  if (value + step > upper) return {value, {value - step, value - 2 * step}};
  return {value, {value - step, value + step}};
}

}  // namespace lindley::detail
