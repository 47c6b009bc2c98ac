#include "subjects/references.hpp"

#include <cmath>
#include <functional>
#include <numbers>

namespace lindley::perf {
namespace {

constexpr double error_sd = 0.1;

double normal_density(double x, double sd) {
  return std::exp(-0.5 * (x / sd) * (x / sd)) / (sd * std::sqrt(2 * std::numbers::pi));
}

/// Given a standard normal u, the observation at time t is normal around `mean`, with the SD
/// `spread`. It lies within `range`.
struct Mixture {
  std::function<double(double u, double t)> mean;
  double spread;
  Interval range;
};

/// The entropy of y, less that of the noise. On these smooth integrands, which vanish at both ends,
/// the error of an even grid falls exponentially with its points.
double information(const Mixture& mixture, double t) {
  constexpr double u_step = 0.004;
  constexpr int u_steps = 1750;  // to either side
  const double y_step = mixture.spread / 4;
  const auto y_steps = static_cast<int>((mixture.range.upper - mixture.range.lower) / y_step);
  double entropy = 0;
  for (int i = 0; i <= y_steps; ++i) {
    const double y = mixture.range.lower + i * y_step;
    double density = 0;
    for (int k = -u_steps; k <= u_steps; ++k) {
      const double u = k * u_step;
      density +=
          u_step * normal_density(u, 1) * normal_density(y - mixture.mean(u, t), mixture.spread);
    }
    if (density > 0) entropy -= y_step * density * std::log(density);
  }
  return entropy - 0.5 + std::log(normal_density(0, error_sd));
}

Reference by_quadrature(const std::string& name, const Subject& subject, const Mixture& mixture) {
  constexpr double step = 1e-4;
  const double t = subject.design.front();
  const double slope =
      (information(mixture, t + step) - information(mixture, t - step)) / (2 * step);
  return {name, subject, information(mixture, t), {slope}};
}

}  // namespace

double Reference::squared_error(const std::vector<double>& estimate) const {
  double sum = 0;
  for (std::size_t i = 0; i < gradient.size(); ++i)
    sum += std::pow(estimate.at(i) - gradient[i], 2);
  return sum;
}

Reference hourly() {
  return {"ryan, hourly",
          load("ryan", 15),
          3.7728,
          {-0.25606, -0.06696, -0.01165, -0.00461, -0.00692, -0.00806, -0.00664, -0.00342, 0.00067,
           0.00492, 0.00887, 0.01222, 0.01480, 0.01652, 0.01736}};
}

Reference papers_optimum() {
  Reference reference{"ryan, paper's optimum", load("ryan"), 4.5433, std::vector(3, 0.0029)};
  std::vector<double>& times = reference.subject.design;
  times.assign(3, 0.367);
  times.resize(9, 4.652);
  times.resize(15, 20.699);
  reference.gradient.resize(15, 0);
  return reference;
}

Reference curved_ridge() {
  return by_quadrature(
      "curved ridge",
      single_observation("a + t * b^2", "{a = {mean = 0, sd = 1}, b = {mean = 0, sd = 1}}",
                         error_sd),
      {[](double b, double t) { return t * b * b; }, std::hypot(1, error_sd), {-8, 56}});
}

Reference many_modes() {
  return by_quadrature(
      "many modes", single_observation("sin(w * t)", "{w = {mean = 30, sd = 10}}", error_sd),
      {[](double u, double t) { return std::sin((30 + 10 * u) * t); }, error_sd, {-2, 2}});
}

}  // namespace lindley::perf
