#pragma once

#include <array>
#include <numbers>

#include "lindley/simd/math.hpp"

namespace lindley::detail {

/// log(x) to 1e-11, for a positive, normal, finite x. With x = 2^e m and c the centre of the
/// sixteenth that holds m, it is e log 2 + log c + log(1 + (m / c - 1)), which needs no division.
LINDLEY_INLINE Pack quick_log(Pack x) {
#if LINDLEY_REGISTER_BYTES == 64
  static constexpr std::array<double, 16> log_centres{
      0.030771658666753687, 0.08961215868968714, 0.1451820098444979, 0.19782574332991987,
      0.24783616390458127,  0.2954642128938359,  0.3409265869705932, 0.38441169891033206,
      0.4260843953109001,   0.46608972992459924, 0.5045560107523953, 0.5415972824327444,
      0.5773153650348236,   0.6118015411059929,  0.6451379613735847, 0.6773988235918061};
  static constexpr std::array<double, 16> inverse_centres = [] {
    std::array<double, 16> table{};
    for (unsigned j = 0; j < table.size(); ++j) table[j] = 16 / (16.5 + j);
    return table;
  }();
  constexpr std::array quotient{1.0, -0.49999995604411773, 0.3333332956556611, -0.25019143885443107,
                                0.20016409463404422};
  const Pack e{_mm512_maskz_getexp_pd(0xff, x.low), _mm512_maskz_getexp_pd(0xff, x.high)};
  const Pack m{_mm512_maskz_getmant_pd(0xff, x.low, _MM_MANT_NORM_1_2, _MM_MANT_SIGN_zero),
               _mm512_maskz_getmant_pd(0xff, x.high, _MM_MANT_NORM_1_2, _MM_MANT_SIGN_zero)};
  const Pack::Bits sixteenth = x.bits() >> (simd_detail::mantissa_bits - 4);
  const Pack r = m * simd_detail::look_up(inverse_centres, sixteenth) - 1;
  return r * simd_detail::polynomial(r, quotient) +
         (e * std::numbers::ln2 + simd_detail::look_up(log_centres, sixteenth));
#else
  return simd_detail::log_of_normal(x);  // a table would be slower
#endif
}

}  // namespace lindley::detail
