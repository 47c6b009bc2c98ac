// The standard normal distribution, on packs. The polynomials interpolate at Chebyshev nodes.
#pragma once

#include <array>

#include "simd/quick_log.hpp"

namespace lindley::detail {

/// The z with P(|Z| < |z|) = |x| and the sign of x, to 1e-10, for |x| <= 1 - 2^-32. As Giles
/// (2011) observed, z / x is nearly a polynomial in w = -log(1 - x^2), and in the tails in sqrt w.
LINDLEY_INLINE Pack centred_normal_quantile(Pack x) {
  constexpr std::array body{
      2.2960351246249897,      0.3417169944151934,     -0.008114948639040045,
      -0.0011825386180722387,  0.00027585831494684836, -1.7984935981685074e-05,
      -2.471979784184054e-06,  6.370180301934221e-07,  -3.353892749992035e-08,
      -7.910079283888224e-09,  1.5820678764686363e-09, -1.7538876125111412e-11,
      -2.6357380358087553e-11, 1.68180346541972e-12,   1.8330679867966793e-13};
  constexpr std::array tail{
      4.71708913823617,        1.4246346367042309,      0.004634185407685661,
      -0.002917751733918442,   0.0015464297237195142,   -0.0009616313599908658,
      0.0006089273444987903,   -0.00031761986696179575, 0.00011164346529363373,
      -9.290047535052931e-06,  -1.9932487207567613e-05, 1.5170843949957288e-05,
      -3.4000759834518396e-06, -1.4385736398888523e-06, 6.988219820545994e-07};
  const Pack w = -quick_log((1 - x) * (1 + x));
  Pack ratio = simd_detail::polynomial(w - 3, body);
  if (any(w > 6)) [[unlikely]] {
    ratio = select(w > 6, simd_detail::polynomial(sqrt(w) - 3.5, tail), ratio);
  }
  return ratio * x;
}

/// log P(Z < z), to 1e-13 and without underflow. For a >= 0, (a + 4) exp(a^2 / 2) P(Z > a) is
/// nearly a polynomial in (a - 4) / (a + 4).
LINDLEY_INLINE Pack log_normal_cdf(Pack z) {
  constexpr std::array scaled_tail{
      0.7552851304157369,      -0.60789664197189,       0.3871374007451435,
      -0.18652185796009343,    0.060396574793629636,    -0.007540188952442167,
      -0.00347969110601643,    0.0016308182774070626,   0.00013333594839788298,
      -0.00023109379270772794, -1.8760886118305397e-06, 3.5140594569380776e-05,
      6.402373392165212e-07,   -5.9115289723407805e-06, -5.14641922166808e-07,
      1.0110105487819955e-06,  1.6261813128506243e-07,  -1.4865913403439675e-07,
      -2.27211230300453e-08,   1.3183433223495189e-08};
  const Pack inverse = reciprocal(abs(z) + 4);
  const Pack scaled = simd_detail::polynomial(1 - 8 * inverse, scaled_tail) * inverse;
  const Pack exponent = -0.5 * z * z;
  return select(z < 0, exponent, 0) + log(select(z < 0, scaled, 1 - scaled * exp(exponent)));
}

inline constexpr double log_root_two_pi = 0.9189385332046727;

}  // namespace lindley::detail
