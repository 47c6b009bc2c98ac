// Forward-mode automatic differentiation of packs. A Dual carries a value, its first derivatives
// along N directions and, at Order 2, the lower triangle of its second derivatives.
#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <type_traits>

#include "lindley/simd/math.hpp"

LINDLEY_BEGIN_AS_WRITTEN

namespace lindley {
inline namespace LINDLEY_ISA {

/// What may meet a Dual in arithmetic: a number or a pack.
template <class T>
concept Constant = std::is_arithmetic_v<T> || std::same_as<T, Pack>;

template <std::size_t N, int Order = 1>
struct Dual {
  static constexpr std::size_t directions = N;
  static constexpr std::size_t size = N + (Order == 2 ? triangle_size(N) : 0);

  /// Where the second derivative along (i, j), with i >= j, lies in `derivatives`.
  static constexpr std::size_t second(std::size_t i, std::size_t j) {
    return N + triangle_index(i, j);
  }

  Pack value;
  std::array<Pack, size> derivatives;

  Dual() = default;
  template <Constant C>
  LINDLEY_INLINE Dual(C constant) : value(constant) {
#pragma GCC unroll 16
    for (Pack& derivative : derivatives) derivative = 0;
  }

  // Spelt out for the same reason as a Pack's.
  LINDLEY_INLINE Dual(const Dual& other) noexcept { *this = other; }
  LINDLEY_INLINE Dual& operator=(const Dual& other) noexcept {  // NOLINT(*-self-assignment)
    value = other.value;
#pragma GCC unroll 16
    for (std::size_t k = 0; k < size; ++k) derivatives[k] = other.derivatives[k];
    return *this;
  }

  /// f(x), from f and its first two derivatives at the value of x.
  [[nodiscard]] LINDLEY_INLINE Dual chain(Pack f, Pack slope, Pack curvature) const {
    Dual result = scaled(f, slope);
    result.add_outer_product(*this, *this, curvature);
    return result;
  }

  LINDLEY_INLINE friend Dual operator-(const Dual& a) { return a.scaled(-a.value, -1); }

  LINDLEY_INLINE friend Dual operator+(Dual a, const Dual& b) {
    a.value += b.value;
#pragma GCC unroll 16
    for (std::size_t k = 0; k < size; ++k) a.derivatives[k] += b.derivatives[k];
    return a;
  }
  LINDLEY_INLINE friend Dual operator-(const Dual& a, const Dual& b) { return a + -b; }
  LINDLEY_INLINE friend Dual operator*(const Dual& a, const Dual& b) {
    Dual result = a.scaled(a.value * b.value, b.value);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < size; ++k) result.derivatives[k] += a.value * b.derivatives[k];
    result.add_outer_product(a, b, 1);
    result.add_outer_product(b, a, 1);
    return result;
  }
  LINDLEY_INLINE friend Dual operator/(const Dual& a, const Dual& b) { return a * (1 / b); }

  LINDLEY_INLINE friend Dual operator+(Dual a, Constant auto b) { return a.value += b, a; }
  LINDLEY_INLINE friend Dual operator+(Constant auto a, const Dual& b) { return b + a; }
  LINDLEY_INLINE friend Dual operator-(Dual a, Constant auto b) { return a.value -= b, a; }
  LINDLEY_INLINE friend Dual operator-(Constant auto a, const Dual& b) { return -b + a; }
  LINDLEY_INLINE friend Dual operator*(const Dual& a, Constant auto b) {
    return a.scaled(a.value * b, b);
  }
  LINDLEY_INLINE friend Dual operator*(Constant auto a, const Dual& b) { return b * a; }
  LINDLEY_INLINE friend Dual operator/(const Dual& a, Constant auto b) { return a * (1.0 / b); }
  LINDLEY_INLINE friend Dual operator/(Constant auto a, const Dual& b) {
    const Pack inverse = 1 / b.value;
    const Pack quotient = a * inverse;
    return b.chain(quotient, -quotient * inverse, 2 * quotient * inverse * inverse);
  }

  LINDLEY_INLINE Dual& operator+=(const auto& b) { return *this = *this + b; }
  LINDLEY_INLINE Dual& operator-=(const auto& b) { return *this = *this - b; }
  LINDLEY_INLINE Dual& operator*=(const auto& b) { return *this = *this * b; }
  LINDLEY_INLINE Dual& operator/=(const auto& b) { return *this = *this / b; }

  // A constant on either side converts.
  LINDLEY_INLINE friend Mask operator<(const Dual& a, const Dual& b) { return a.value < b.value; }
  LINDLEY_INLINE friend Mask operator<=(const Dual& a, const Dual& b) { return a.value <= b.value; }
  LINDLEY_INLINE friend Mask operator>(const Dual& a, const Dual& b) { return a.value > b.value; }
  LINDLEY_INLINE friend Mask operator>=(const Dual& a, const Dual& b) { return a.value >= b.value; }

  LINDLEY_INLINE friend Dual select(Mask mask, const Dual& if_true, Dual if_false) {
    if_false.value = select(mask, if_true.value, if_false.value);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < size; ++k) {
      if_false.derivatives[k] = select(mask, if_true.derivatives[k], if_false.derivatives[k]);
    }
    return if_false;
  }
  LINDLEY_INLINE friend Dual min(const Dual& a, const Dual& b) { return select(b < a, b, a); }
  LINDLEY_INLINE friend Dual max(const Dual& a, const Dual& b) { return select(b > a, b, a); }
  LINDLEY_INLINE friend Dual abs(const Dual& x) {
    return x.scaled(abs(x.value), select(x.value < 0, Pack(-1), Pack(1)));
  }
  LINDLEY_INLINE friend Pack value_of(const Dual& x) { return x.value; }

  LINDLEY_INLINE friend Dual exp(const Dual& x) {
    const Pack f = exp(x.value);
    return x.chain(f, f, f);
  }
  LINDLEY_INLINE friend Dual expm1(const Dual& x) {
    const Pack slope = exp(x.value);
    return x.chain(expm1(x.value), slope, slope);
  }
  LINDLEY_INLINE friend Dual log(const Dual& x) {
    const Pack slope = 1 / x.value;
    return x.chain(log(x.value), slope, -slope * slope);
  }
  LINDLEY_INLINE friend Dual log1p(const Dual& x) {
    const Pack slope = 1 / (1 + x.value);
    return x.chain(log1p(x.value), slope, -slope * slope);
  }
  LINDLEY_INLINE friend Dual sqrt(const Dual& x) {
    const Pack root = sqrt(x.value);
    const Pack slope = 0.5 / root;
    return x.steep_chain(root, slope, -2 * slope * slope * slope);
  }
  LINDLEY_INLINE friend Dual tanh(const Dual& x) {
    const Pack f = tanh(x.value);
    const Pack slope = 1 - f * f;
    return x.chain(f, slope, -2 * f * slope);
  }
  friend Dual sin(const Dual& x) {
    const Pack f = sin(x.value);
    return x.chain(f, cos(x.value), -f);
  }
  friend Dual cos(const Dual& x) {
    const Pack f = cos(x.value);
    return x.chain(f, -sin(x.value), -f);
  }
  friend Dual normal_cdf(const Dual& x) {
    const Pack slope = normal_pdf(x.value);
    return x.chain(normal_cdf(x.value), slope, -x.value * slope);
  }

  friend Dual pow(const Dual& base, Constant auto exponent) {
    const Pack p = exponent;
    const auto term = [&](Pack factor, double lowered) {
      return select(factor == 0, 0, factor * pow(base.value, p - lowered));
    };
    return base.steep_chain(pow(base.value, p), term(p, 1), Order == 2 ? term(p * (p - 1), 2) : 0);
  }
  friend Dual pow(const Dual& base, const Dual& exponent) {
    // At a base of zero the exponent has no effect, and below zero it must stand still.
    const Mask positive = base.value > 0;
    const Dual general = exp(exponent * log(select(positive, base, 1)));
    return all(positive) ? general : select(positive, general, pow(base, exponent.value));
  }

 private:
  [[nodiscard]] LINDLEY_INLINE Dual scaled(Pack new_value, Pack factor) const {
    Dual result;
    result.value = new_value;
#pragma GCC unroll 16
    for (std::size_t k = 0; k < size; ++k) result.derivatives[k] = factor * derivatives[k];
    return result;
  }

  LINDLEY_INLINE void add_outer_product(const Dual& a, const Dual& b, Pack factor) {
    if constexpr (Order == 2) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < N; ++i) {
#pragma GCC unroll 4
        for (std::size_t j = 0; j <= i; ++j) {
          derivatives[second(i, j)] += (factor * a.derivatives[i]) * b.derivatives[j];
        }
      }
    }
  }

  /// `chain` for a function whose slope is infinite at zero. Along a direction in which x stands
  /// still f(x) does too, where the plain rule would give 0 * infinity.
  [[nodiscard]] LINDLEY_INLINE Dual steep_chain(Pack f, Pack slope, Pack curvature) const {
    Dual result = chain(f, slope, curvature);
    const Mask at_zero = value == 0;
#pragma GCC unroll 16
    for (Pack& derivative : result.derivatives) {
      derivative = select(at_zero && derivative != derivative, 0, derivative);
    }
    return result;
  }
};

}  // namespace LINDLEY_ISA
}  // namespace lindley

LINDLEY_END_AS_WRITTEN
