// The test case of section 4.1. With standard normal log(theta) and noise, and one design value x,
//
//   log y1 = g(x) log(theta1) + noise1,    g(x)^2 = exp(-x^2),
//   log y2 = h(x) log(theta2) + noise2,    h(x)^2 = 1.5 (1 - exp(-x^2)),
//
// so the EIG is log((1 + g^2)(1 + h^2)) / 2. The nested estimator with one inner sample from the
// prior follows Jensen's bound g^2 + h^2 instead, which has no maximum.
#pragma once

#include <cmath>
#include <cstdint>

#include "lindley/optimize.hpp"

namespace lindley::paper::test_case {

inline constexpr double start = 1.5;
inline const double optimum = std::sqrt(std::log(3.0));

/// Within a quarter of the way from the start to the optimum.
inline bool is_near(double design, double place) {
  return std::abs(design - place) < (start - optimum) / 4;
}

double eig(double design);
double eig_bound(double design);

Problem problem();
Region region();

Method multilevel(Coupling coupling = Coupling::antithetic);
Method nested(std::uint64_t inner_samples);
Ascent ascent();

}  // namespace lindley::paper::test_case
