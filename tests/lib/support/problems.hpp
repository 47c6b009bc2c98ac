// Problems whose answers are known from outside the library.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "lindley/problem.hpp"

namespace problems {

using Design = std::vector<double>;

/// A problem with its exact EIG as a function of the design.
struct Solved {
  lindley::Problem problem;
  std::function<double(const Design&)> eig;

  /// By central differences of `eig`.
  [[nodiscard]] Design gradient(const Design& design) const;
};

/// Section 4.1 of Goda et al. 2022, as a general experiment and as a response with log-normal
/// noise.
Solved test_case();
Solved test_case_as_response();

struct Linear {
  std::size_t parameters = 1;
  std::size_t observations = 4;
  double noise_sd = 2.5;
  double noise_correlation = 0;  ///< between neighbours
  std::vector<std::size_t> focus{};
};
/// y_j = sum_p theta_p cos(p + t_j (p + 1) / 2), under a correlated normal prior.
Solved linear_gaussian(const Linear& settings);

/// y = theta d + Student-t noise with 5 degrees, solved by quadrature.
Solved student_noise();

/// y = theta d + noise that is uniform on (-1, 1), so that most likelihoods are zero.
Solved uniform_noise();

/// One observation of 5 exp(-theta t), solved by quadrature.
Solved one_decay(const lindley::Marginal& prior, const lindley::MixedNoise& noise);

/// y = d (a + bend b^2) + a little noise, for standard normal a and b, solved by quadrature. The
/// posterior is a thin parabola.
Solved curved_ridge(double bend);

/// One Poisson count of mean 4 theta d exp(-d), solved by summation.
Solved poisson_count(bool declared_discrete = true);

/// Huan and Marzouk 2013, section 5.1.
lindley::Problem huan_marzouk();

/// A population of 10 that is counted twice; the design is the two intervals.
lindley::Problem death_process();

/// One oral dose into one compartment. The defaults are the model of Ryan et al. 2014.
struct Oral {
  std::size_t samples = 15;
  std::vector<lindley::LogNormal> ka_ke_volume = with_variance(0.05);
  lindley::MixedNoise noise{.additive_variance = 0.1, .proportional_variance = 0.01};

  static std::vector<lindley::LogNormal> with_variance(double log_variance);
};
lindley::Problem oral_dose(const Oral& settings = {});

/// 1, 2, ..., 15, and the EIG and gradient of the Ryan model there by Gauss-Hermite quadrature.
Design hourly();
inline constexpr double hourly_eig = 3.7728;
inline constexpr double hourly_eig_accuracy = 2e-4;
Design hourly_gradient();
inline constexpr double hourly_gradient_accuracy = 2e-5;

}  // namespace problems
