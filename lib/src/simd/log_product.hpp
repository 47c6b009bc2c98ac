#pragma once

#include <cstdint>
#include <numbers>

#include "lindley/simd/math.hpp"

namespace lindley::detail {

/// A sum of logarithms for the price of one. The running product's exponent is carried apart, so
/// it cannot overflow. Factors must be positive, normal numbers; infinity counts as 2^1024.
class LogProduct {
 public:
  LINDLEY_INLINE void multiply(Pack factor) {
    const Pack::Bits product = (mantissa_ * factor).bits();
    exponent_ = exponent_ + (product >> mantissa_bits);
    bias_ += 1023;
    mantissa_ = Pack::from_bits((product & mantissa_mask) | simd_detail::bits_of(1));
  }

  [[nodiscard]] LINDLEY_INLINE Pack logarithm() const {
    const Pack exponent =
        Pack::from_bits(exponent_ | simd_detail::bits_of(0x1p52)) - (0x1p52 + bias_);
    return exponent * std::numbers::ln2 + simd_detail::log_of_normal(mantissa_);
  }

 private:
  static constexpr unsigned mantissa_bits = simd_detail::mantissa_bits;
  static constexpr std::uint64_t mantissa_mask = (std::uint64_t{1} << mantissa_bits) - 1;

  Pack mantissa_ = 1;
  Pack::Bits exponent_ = 0;
  double bias_ = 0;
};

}  // namespace lindley::detail
