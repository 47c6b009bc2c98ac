// Elementary functions of packs. exp and log are good to 2 ulp. They are written out, not taken
// from a vector maths library, because inlined they keep a model's values in registers. Their
// polynomials interpolate at the Chebyshev nodes of the reduced range.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>

#include "lindley/simd/pack.hpp"

LINDLEY_BEGIN_AS_WRITTEN

namespace lindley {
inline namespace LINDLEY_ISA {
namespace simd_detail {

/// Coefficients run from the constant term up. Even and odd terms form two chains, which halves
/// the latency of Horner's rule.
template <std::size_t Terms>
LINDLEY_INLINE Pack polynomial(Pack x, const std::array<double, Terms>& coefficients) {
  const Pack square = x * x;
  Pack upper = coefficients[Terms - 1];
  Pack lower = coefficients[Terms - 2];
#pragma GCC unroll 16
  for (std::size_t k = 3; k <= Terms; k += 2) {
    upper = upper * square + coefficients[Terms - k];
    if (k < Terms) lower = lower * square + coefficients[Terms - k - 1];
  }
  return Terms % 2 == 0 ? upper * x + lower : lower * x + upper;
}

// log 2 in two parts, the first short enough that a multiple of it is exact.
inline constexpr double ln2_high = 0x1.62e42fefap-1;
inline constexpr double ln2_low = 0x1.cf79abc9e3b3ap-40;
inline constexpr unsigned mantissa_bits = 52;

/// exp(r) - 1 for |r| <= log(2) / 2.
LINDLEY_INLINE Pack expm1_reduced(Pack r) {
  constexpr std::array remainder{0.5000000000000001,     0.16666666666666669,
                                 0.041666666666624164,   0.008333333333330065,
                                 0.0013888888917196719,  0.00019841269863040545,
                                 2.4801521322368692e-05, 2.7557268480310024e-06,
                                 2.7620075879983367e-07, 2.5100375832561234e-08};
  return (r * r) * polynomial(r, remainder) + r;
}

/// log(x) for a positive, normal, finite x: with x = 2^e m and s = (m - 1) / (m + 1),
/// log x = e log 2 + 2 atanh s.
LINDLEY_INLINE Pack log_of_normal(Pack x) {
  constexpr std::array remainder{0.666666666666667,  0.39999999999899505, 0.28571428625975487,
                                 0.2222221113479508, 0.18182889125261723, 0.15331721600556042,
                                 0.14616449685043406};
  constexpr std::uint64_t root_half = bits_of(std::numbers::sqrt2 / 2);
  const PackBits shifted = x.bits() + (bits_of(1) - root_half);  // m in [sqrt 1/2, sqrt 2)
  const Pack e = Pack::from_bits((shifted >> mantissa_bits) | bits_of(0x1p52)) - (0x1p52 + 1023);
  const Pack m = Pack::from_bits((shifted & ((std::uint64_t{1} << mantissa_bits) - 1)) + root_half);
  const Pack f = m - 1;
  const Pack s = f * reciprocal(m + 1);
  const Pack square = s * s;
  // 2 s = f - f s, which keeps the division's rounding out of the leading term.
  return e * ln2_high + (f + (s * (square * polynomial(square, remainder) - f) + e * ln2_low));
}

/// The last step of rounding by (x + rounder) - rounder. GCC can turn fast-math on for one
/// function, which no header sees coming, so this asks again, after inlining, whether sums are
/// regrouped.
LINDLEY_INLINE Pack without_rounder(Pack rounded, double rounder) {
#if !defined(__clang__)
  if (__builtin_constant_p((flags_detail::unknown + 1) - flags_detail::unknown)) {
    rounded = {flags_detail::opaque(rounded.low), flags_detail::opaque(rounded.high)};
  }
#endif
  return rounded - rounder;
}

#if LINDLEY_REGISTER_BYTES == 64

/// The entry for the lowest four bits of each index. The table fits two registers.
LINDLEY_INLINE Pack look_up(const std::array<double, 16>& table, PackBits index) {
  const __m512d front = _mm512_loadu_pd(table.data());
  const __m512d back = _mm512_loadu_pd(&table[8]);
  return {_mm512_permutex2var_pd(front, reinterpret_cast<__m512i>(index.low), back),
          _mm512_permutex2var_pd(front, reinterpret_cast<__m512i>(index.high), back)};
}

/// 2^(j / 16)
inline constexpr std::array<double, 16> roots_of_two{1.0,
                                                     1.0442737824274138,
                                                     1.0905077326652577,
                                                     1.1387886347566916,
                                                     1.189207115002721,
                                                     1.241857812073484,
                                                     1.2968395546510096,
                                                     1.3542555469368927,
                                                     1.4142135623730951,
                                                     1.4768261459394993,
                                                     1.5422108254079407,
                                                     1.6104903319492543,
                                                     1.681792830507429,
                                                     1.7562521603732995,
                                                     1.8340080864093424,
                                                     1.9152065613971474};

/// With n a multiple of 1/16, so that a table takes the place of half the polynomial.
LINDLEY_INLINE Pack exp_by_reduction(Pack x) {
  constexpr std::array quotient{1.0000000000000007,  0.5000000000000001,  0.16666666664199864,
                                0.04166666666358317, 0.00833347325437616, 0.0013889063789935463};
  constexpr double rounder = 0x1.8p48;  // leaves the sixteenths in the lowest bits
  const Pack rounded = x * std::numbers::log2e + rounder;
  const Pack n = without_rounder(rounded, rounder);
  const Pack r = x - n * ln2_high - n * ln2_low;
  const Pack root = look_up(roots_of_two, rounded.bits());
  const Pack mantissa = (root * r) * polynomial(r, quotient) + root;
  const auto counts = [](__m512d own) {
#if defined(__clang__)  // whose comparing intrinsic loses a NaN under fast-math, pragma or not
    return _mm512_movepi64_mask(reinterpret_cast<__m512i>(~(own <= -708)));
#else
    return _mm512_cmpnle_pd_mask(own, _mm512_set1_pd(-708));
#endif
  };
  return {_mm512_maskz_scalef_pd(counts(x.low), mantissa.low, n.low),
          _mm512_maskz_scalef_pd(counts(x.high), mantissa.high, n.high)};
}

#else

/// With a whole n.
LINDLEY_INLINE Pack exp_by_reduction(Pack x) {
  // Adding this rounds to n, and leaves the exponent field of 2^(n-1) in the low bits.
  constexpr double rounder = 0x1.8p52 + 1022;
  x = max(x, -708.5);
  const Pack rounded = x * std::numbers::log2e + rounder;
  const Pack n = without_rounder(rounded, rounder);
  const Pack half_scale = Pack::from_bits(rounded.bits() << mantissa_bits);
  return (2 * expm1_reduced(x - n * ln2_high - n * ln2_low) + 2) * half_scale;
}

#endif

}  // namespace simd_detail

/// 2^n exp(x - n log 2). Results below 1e-307 may be flushed to zero, since subnormal arithmetic is
/// very slow.
LINDLEY_INLINE Pack exp(Pack x) { return simd_detail::exp_by_reduction(min(x, 710)); }

LINDLEY_INLINE Pack log(Pack x) {
  using Limits = std::numeric_limits<double>;
  const Mask ordinary = min(max(x, Limits::min()), Limits::max()) == x;
  const Pack result = simd_detail::log_of_normal(x);
  if (all(ordinary)) [[likely]] {
    return result;
  }
  return select(ordinary, result, lanewise([](double lane) { return std::log(lane); }, x));
}

LINDLEY_INLINE Pack expm1(Pack x) {
  return select(abs(x) < std::numbers::ln2 / 2, simd_detail::expm1_reduced(x), exp(x) - 1);
}

LINDLEY_INLINE Pack log1p(Pack x) {
  const Pack sum = 1 + x;
  const Pack rounding = (x - (sum - 1)) / sum;
  return log(sum) + select(abs(x) < 1, rounding, 0);
}

LINDLEY_INLINE Pack tanh(Pack x) {
  const Pack grown = expm1(2 * min(x, 20));
  return grown / (grown + 2);
}

/// As std::pow, with a relative error of about |exponent log base| ulp.
inline Pack pow(Pack base, Pack exponent) {
  const Mask ordinary = base > 0 && base <= std::numeric_limits<double>::max();
  const Pack result = exp(exponent * log(select(ordinary, base, 1)));
  if (all(ordinary)) return result;
  const auto scalar_pow = [](double x, double y) { return std::pow(x, y); };
  return select(ordinary, result, lanewise(scalar_pow, base, exponent));
}

inline Pack sin(Pack x) {
  return lanewise([](double lane) { return std::sin(lane); }, x);
}
inline Pack cos(Pack x) {
  return lanewise([](double lane) { return std::cos(lane); }, x);
}

/// The standard normal distribution function, which turns a normal noise into a uniform one.
inline double normal_cdf(double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; }
inline Pack normal_cdf(Pack x) {
  return lanewise([](double lane) { return normal_cdf(lane); }, x);
}
LINDLEY_INLINE Pack normal_pdf(Pack x) {
  return exp(-0.5 * x * x) * (std::numbers::inv_sqrtpi / std::numbers::sqrt2);
}

// A template sees the design as plain doubles whenever it is not differentiated in it. These let
// one text serve doubles, packs and duals.
using std::abs, std::cos, std::exp, std::expm1, std::log, std::log1p, std::pow, std::sin, std::sqrt,
    std::tanh;
inline double min(double a, double b) { return b < a ? b : a; }
inline double max(double a, double b) { return b > a ? b : a; }
inline bool any(bool condition) { return condition; }
inline bool all(bool condition) { return condition; }
template <class A, class B>
LINDLEY_INLINE auto select(bool condition, const A& if_true, const B& if_false) {
  using Result = decltype(if_true + if_false);
  return condition ? Result(if_true) : Result(if_false);
}

/// A number without its derivatives.
LINDLEY_INLINE double value_of(double x) { return x; }
LINDLEY_INLINE Pack value_of(Pack x) { return x; }

}  // namespace LINDLEY_ISA
}  // namespace lindley

LINDLEY_END_AS_WRITTEN
