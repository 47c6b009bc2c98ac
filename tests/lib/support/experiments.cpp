#include <cmath>
#include <numbers>

#include "lindley/adapt/experiment.hpp"
#include "lindley/counts.hpp"
#include "support/problems.hpp"
#include "support/truth.hpp"

namespace problems {

using namespace lindley;

Design Solved::gradient(const Design& design) const {
  constexpr double step = 1e-4;
  Design result;
  for (std::size_t i = 0; i < design.size(); ++i) {
    Design above = design;
    Design below = design;
    above[i] += step;
    below[i] -= step;
    result.push_back((eig(above) - eig(below)) / (2 * step));
  }
  return result;
}

Solved test_case() {
  const auto exponent = [](std::size_t i, auto design) {
    const auto decay = exp(-design * design);
    return i == 0 ? sqrt(decay) : sqrt(1.5 * (1 - decay));
  };
  const auto simulate = [exponent](auto theta, auto noise, auto design, auto y) {
    for (std::size_t i = 0; i < 2; ++i)
      y[i] = exp(exponent(i, design[0]) * log(theta[i]) + noise[i]);
  };
  const auto log_likelihood = [exponent](auto theta, auto y, auto design) {
    const auto term = [&](std::size_t i) {
      const auto residual = log(y[i]) - exponent(i, design[0]) * log(theta[i]);
      return -log(y[i]) - residual * residual / 2;
    };
    return term(0) + term(1);
  };
  return {{Prior({{"a", LogNormal{}}, {"b", LogNormal{}}}),
           experiment<2>({.observations = 2, .noises = 2, .design = 1}, simulate, log_likelihood)},
          [](const Design& design) {
            const double decay = std::exp(-design[0] * design[0]);
            return std::log((1 + decay) * (1 + 1.5 * (1 - decay))) / 2;
          }};
}

Solved student_noise() {
  const auto simulate = [](auto theta, auto noise, auto design, auto y) {
    auto chi_squared = noise[1] * noise[1];
    for (std::size_t i = 2; i <= 5; ++i) chi_squared += noise[i] * noise[i];
    y[0] = theta[0] * design[0] + noise[0] / sqrt(chi_squared / 5);
  };
  const auto log_likelihood = [](auto theta, auto y, auto design) {
    const auto residual = y[0] - theta[0] * design[0];
    return -3 * log1p(residual * residual / 5);
  };
  return {{Prior({{"theta", Normal{}}}),
           experiment<1>({.observations = 1, .noises = 6, .design = 1}, simulate, log_likelihood)},
          [](const Design& design) {
            const double scale = 8 / (3 * std::numbers::pi * std::sqrt(5));
            return truth::eig_by_quadrature(
                truth::simpson(-100, 100, 2000), [&](double z) { return z * design[0]; },
                [&](double y, double m) { return scale / std::pow(1 + (y - m) * (y - m) / 5, 3); });
          }};
}

Solved uniform_noise() {
  const auto simulate = [](auto theta, auto noise, auto design, auto y) {
    y[0] = theta[0] * design[0] + 2 * normal_cdf(noise[0]) - 1;
  };
  const auto log_likelihood = [](auto theta, auto y, auto design) {
    const auto residual = y[0] - theta[0] * design[0];
    return select(abs(residual) <= 1, 0 * residual, -INFINITY);
  };
  return {{Prior({{"theta", Normal{}}}),
           experiment<1>({.observations = 1, .noises = 1, .design = 1}, simulate, log_likelihood)},
          [](const Design& design) {
            double entropy = 0;
            for (const auto [y, weight] : truth::simpson(-6 * design[0], 6 * design[0], 2000)) {
              const double density =
                  (normal_cdf((y + 1) / design[0]) - normal_cdf((y - 1) / design[0])) / 2;
              entropy -= weight * density * std::log(density);
            }
            return entropy - std::log(2);
          }};
}

Solved poisson_count(bool declared_discrete) {
  const auto rate = [](auto theta, auto d) { return 4 * theta * d * exp(-d); };
  const auto simulate = [rate](auto theta, auto noise, auto design, auto count) {
    count[0] = draw_poisson(rate(theta[0], design[0]), noise[0]);
  };
  const auto log_likelihood = [rate](auto theta, auto count, auto design) {
    const auto mean = rate(theta[0], design[0]);
    return count_log(count[0], mean) - mean;
  };
  const ExperimentShape shape{
      .observations = 1, .noises = 1, .design = 1, .discrete = declared_discrete};
  return {{Prior({{"theta", LogNormal{2, 0.5}}}), experiment<1>(shape, simulate, log_likelihood)},
          [rate](const Design& design) {
            std::vector<truth::Outcome> counts(200);
            for (std::size_t k = 0; k < counts.size(); ++k) counts[k] = {static_cast<double>(k), 1};
            return truth::eig_by_quadrature(
                counts, [&](double z) { return rate(2 * std::exp(z / 2), design[0]); },
                [](double k, double mean) {
                  return std::exp(k * std::log(mean) - mean - std::lgamma(k + 1));
                });
          }};
}

Problem death_process() {
  const auto simulate = [](auto rate, auto noise, auto intervals, auto deaths) {
    deaths[0] = draw_binomial(10.0, -expm1(-rate[0] * intervals[0]), noise[0]);
    deaths[1] = draw_binomial(10 - deaths[0], -expm1(-rate[0] * intervals[1]), noise[1]);
  };
  const auto log_likelihood = [](auto rate, auto deaths, auto intervals) {
    const auto term = [&](std::size_t i, auto survivors) {
      return count_log(deaths[i], -expm1(-rate[0] * intervals[i])) -
             survivors * rate[0] * intervals[i];
    };
    return term(0, 10 - deaths[0]) + term(1, 10 - deaths[0] - deaths[1]);
  };
  return {Prior({{"rate", LogNormal{}}}),
          experiment<1>({.observations = 2, .noises = 2, .design = 2, .discrete = true}, simulate,
                        log_likelihood)};
}

}  // namespace problems
