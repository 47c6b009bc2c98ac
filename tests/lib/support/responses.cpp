#include <cmath>
#include <numbers>
#include <numeric>

#include "lindley/adapt/response.hpp"
#include "support/problems.hpp"
#include "support/truth.hpp"

namespace problems {

using namespace lindley;

Solved test_case_as_response() {
  const auto powers = [](auto theta, auto design, auto mean) {
    const auto decay = exp(-design[0] * design[0]);
    mean[0] = exp(sqrt(decay) * log(theta[0]));
    mean[1] = exp(sqrt(1.5 * (1 - decay)) * log(theta[1]));
  };
  const Solved general = test_case();
  return {{general.problem.prior(),
           response<2>({.observations = 2, .own_coordinates = 0, .shared_coordinates = 1}, powers),
           LogNormalNoise{.log_variance = 1}},
          general.eig};
}

Solved linear_gaussian(const Linear& settings) {
  const auto basis = [](std::size_t p, auto time) {
    return cos(static_cast<double>(p) + time * (static_cast<double>(p + 1) / 2));
  };
  const auto sum_of_waves = [basis](auto theta, auto times, auto mean) {
    for (std::size_t j = 0; j < mean.size(); ++j) {
      mean[j] = 0;
      for (std::size_t p = 0; p < theta.size(); ++p) mean[j] += theta[p] * basis(p, times[j]);
    }
  };
  const Matrix prior = truth::banded_covariance(settings.parameters, 1.3, 0.4);
  const Matrix noise = truth::banded_covariance(settings.observations, settings.noise_sd,
                                                settings.noise_correlation);
  Problem problem(
      Prior::normal(Design(settings.parameters, 0.7), prior),
      response({.parameters = settings.parameters, .observations = settings.observations},
               sum_of_waves),
      settings.noise_correlation == 0 ? Noise(MixedNoise{.additive_variance = noise[0][0]})
                                      : Noise(CorrelatedNoise{noise}));
  return {settings.focus.empty() ? problem : problem.focused_on(settings.focus),
          [=](const Design& times) {
            Matrix regressors(times.size(), Design(prior.size()));
            for (std::size_t j = 0; j < times.size(); ++j) {
              for (std::size_t p = 0; p < prior.size(); ++p) regressors[j][p] = basis(p, times[j]);
            }
            return truth::linear_gaussian_eig(regressors, prior, noise, settings.focus);
          }};
}

Solved one_decay(const Marginal& prior, const MixedNoise& noise) {
  const Problem problem(
      Prior({{"rate", prior}}),
      response<1>({.observations = 1},
                  [](auto theta, auto time, auto mean) { mean[0] = 5 * exp(-theta[0] * time[0]); }),
      noise);
  return {problem, [prior, noise](const Design& time) {
            const auto mean = [&](double z) {
              return 5 * std::exp(-truth::value_at(prior, z) * time[0]);
            };
            const auto sd = [&](double m) {
              return std::sqrt(noise.additive_variance + noise.proportional_variance * m * m);
            };
            const double lowest = noise.lloq.value_or(-4);
            std::vector<truth::Outcome> outcomes = truth::simpson(lowest, 14, 1200);
            if (noise.lloq) outcomes.push_back({-HUGE_VAL, 1});
            return truth::eig_by_quadrature(outcomes, mean, [&](double y, double m) {
              if (y < lowest) return normal_cdf((lowest - m) / sd(m));
              return std::exp(-std::pow((y - m) / sd(m), 2) / 2) / sd(m) /
                     std::sqrt(2 * std::numbers::pi);
            });
          }};
}

Solved curved_ridge(double bend) {
  constexpr double noise_variance = 4e-4;
  const Problem problem(Prior({{"a", Normal{0, 1}}, {"b", Normal{0, 1}}}),
                        response<2>({.observations = 1},
                                    [bend](auto theta, auto d, auto y) {
                                      y[0] = d[0] * (theta[0] + bend * theta[1] * theta[1]);
                                    }),
                        MixedNoise{.additive_variance = noise_variance});
  // I(a, b; y) = I(b; y) + I(a; y | b), and given b the model is linear.
  return {problem, [bend](const Design& d) {
            const double variance = d[0] * d[0] + noise_variance;
            const double on_b = truth::eig_by_quadrature(
                truth::simpson(-9, 30, 1200), [&](double b) { return d[0] * bend * b * b; },
                [&](double y, double mean) {
                  return std::exp(-std::pow(y - mean, 2) / (2 * variance)) /
                         std::sqrt(2 * std::numbers::pi * variance);
                });
            return on_b + std::log(variance / noise_variance) / 2;
          }};
}

Problem huan_marzouk() {
  return {Prior({{"theta", Uniform{0, 1}}}),
          response<1>({.observations = 1},
                      [](auto theta, auto d, auto y) {
                        y[0] = theta[0] * theta[0] * theta[0] * d[0] * d[0] +
                               theta[0] * exp(-abs(0.2 - d[0]));
                      }),
          MixedNoise{.additive_variance = 1e-4}};
}

std::vector<LogNormal> Oral::with_variance(double log_variance) {
  const double sd = std::sqrt(log_variance);
  return {{1, sd}, {0.1, sd}, {20, sd}};
}

Problem oral_dose(const Oral& settings) {
  const auto curve = [](auto theta, auto times, auto concentration) {
    const auto slow = min(theta[0], theta[1]);
    const auto gap = max(abs(theta[0] - theta[1]), 1e-12);
    const auto scale = -400 * theta[0] / (theta[2] * gap);
    for (std::size_t j = 0; j < times.size(); ++j) {
      concentration[j] = scale * exp(-slow * times[j]) * expm1(-gap * times[j]);
    }
  };
  const auto& priors = settings.ka_ke_volume;
  return {Prior({{"ka", priors[0]}, {"ke", priors[1]}, {"V", priors[2]}}),
          response<3>({.observations = settings.samples}, curve), settings.noise};
}

Design hourly() {
  Design times(15);
  std::iota(times.begin(), times.end(), 1);
  return times;
}

Design hourly_gradient() {
  return {-0.25606, -0.06696, -0.01165, -0.00461, -0.00692, -0.00806, -0.00664, -0.00342,
          0.00067,  0.00492,  0.00887,  0.01222,  0.01480,  0.01652,  0.01736};
}

}  // namespace problems
