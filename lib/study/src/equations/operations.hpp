// What each operation computes, once for constants and for packs.
#pragma once

#include "equations/graph.hpp"
#include "lindley/simd/math.hpp"

namespace lindley::equations {

LINDLEY_INLINE bool any_nan(Pack x) { return any(x != x); }

inline double inverse_of(double x) { return 1 / x; }

/// The quick reciprocal fails only at the ends of the range, where it gives no finite number.
LINDLEY_INLINE Pack inverse_of(Pack x) {
  const Pack quick = reciprocal(x);
  return any_nan(quick - quick) ? 1 / x : quick;
}

/// Calls `use` with the function of three operands that `op` stands for.
template <class T>
LINDLEY_INLINE auto with_operation(Op op, const auto& use) {
  switch (op) {
    case Op::negate:
      return use([](T a, T, T) { return -a; });
    case Op::invert:
      return use([](T a, T, T) { return inverse_of(a); });
    case Op::exp:
      return use([](T a, T, T) { return exp(a); });
    case Op::log:
      return use([](T a, T, T) { return log(a); });
    case Op::sqrt:
      return use([](T a, T, T) { return sqrt(a); });
    case Op::abs:
      return use([](T a, T, T) { return abs(a); });
    case Op::sin:
      return use([](T a, T, T) { return sin(a); });
    case Op::cos:
      return use([](T a, T, T) { return cos(a); });
    case Op::tanh:
      return use([](T a, T, T) { return tanh(a); });
    case Op::add:
      return use([](T a, T b, T) { return a + b; });
    case Op::subtract:
      return use([](T a, T b, T) { return a - b; });
    case Op::multiply:
      return use([](T a, T b, T) { return a * b; });
    case Op::scale:
      return use([](T a, T b, T) { return select(a == 0, a, a * b); });
    case Op::pow:
      return use([](T a, T b, T) { return pow(a, b); });
    case Op::min:
      return use([](T a, T b, T) { return select(b <= a || b != b, b, a); });
    case Op::max:
      return use([](T a, T b, T) { return select(b >= a || b != b, b, a); });
    case Op::if_negative:
      return use([](T a, T b, T c) { return select(a < 0, b, c); });
    case Op::product_plus:
      return use([](T a, T b, T c) { return a * b + c; });
    case Op::product_minus:
      return use([](T a, T b, T c) { return a * b - c; });
    case Op::minus_product:
      return use([](T a, T b, T c) { return c - a * b; });
    case Op::product_times:
      return use([](T a, T b, T c) { return a * b * c; });
    default:
      return use([](T a, T, T) { return a; });
  }
}

}  // namespace lindley::equations
