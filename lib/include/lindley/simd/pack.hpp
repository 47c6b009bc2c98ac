// A pack is as many doubles as two of the target's vector registers hold. It behaves like a double,
// except that a comparison gives a Mask, so `select` takes the place of `if`.
//
// Two registers, because exp, log and most models are long chains of dependent operations. The
// processor cannot look far enough ahead to overlap those by itself, and interleaving two nearly
// doubles their speed.
#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "lindley/batch.hpp"
#include "lindley/simd/as_written.hpp"

// Code built for different instruction sets gets different names, so that a linker never merges it.
#if defined(__AVX512F__) && defined(__AVX512DQ__)
#include <immintrin.h>
#define LINDLEY_ISA avx512
#define LINDLEY_REGISTER_BYTES 64
#elif defined(__AVX2__)
#include <immintrin.h>
#define LINDLEY_ISA avx2
#define LINDLEY_REGISTER_BYTES 32
#else
#define LINDLEY_ISA baseline
#define LINDLEY_REGISTER_BYTES 16
#endif

// A call would spill every vector register, so arithmetic is inlined whatever its size.
#define LINDLEY_INLINE [[gnu::always_inline]] inline

LINDLEY_BEGIN_AS_WRITTEN

namespace lindley {
inline namespace LINDLEY_ISA {
namespace simd_detail {

using NativeDoubles [[gnu::vector_size(LINDLEY_REGISTER_BYTES)]] = double;
using NativeBits [[gnu::vector_size(LINDLEY_REGISTER_BYTES)]] = std::uint64_t;
using NativeMask = decltype(NativeDoubles{} < NativeDoubles{});

/// The representation of a pack's doubles.
struct PackBits {
  NativeBits low, high;

  LINDLEY_INLINE PackBits(std::uint64_t everywhere) : low(everywhere + NativeBits{}), high(low) {}
  LINDLEY_INLINE PackBits(NativeBits first, NativeBits second) : low(first), high(second) {}

  LINDLEY_INLINE friend PackBits operator+(PackBits a, PackBits b) {
    return {a.low + b.low, a.high + b.high};
  }
  LINDLEY_INLINE friend PackBits operator&(PackBits a, PackBits b) {
    return {a.low & b.low, a.high & b.high};
  }
  LINDLEY_INLINE friend PackBits operator|(PackBits a, PackBits b) {
    return {a.low | b.low, a.high | b.high};
  }
  LINDLEY_INLINE friend PackBits operator^(PackBits a, PackBits b) {
    return {a.low ^ b.low, a.high ^ b.high};
  }
  LINDLEY_INLINE PackBits operator<<(unsigned n) const { return {low << n, high << n}; }
  LINDLEY_INLINE PackBits operator>>(unsigned n) const { return {low >> n, high >> n}; }
};

constexpr std::uint64_t bits_of(double x) { return std::bit_cast<std::uint64_t>(x); }

}  // namespace simd_detail

/// One truth value per lane.
struct Mask {
  simd_detail::NativeMask low, high;

  LINDLEY_INLINE friend Mask operator&&(Mask a, Mask b) { return {a.low & b.low, a.high & b.high}; }
  LINDLEY_INLINE friend Mask operator||(Mask a, Mask b) { return {a.low | b.low, a.high | b.high}; }
  LINDLEY_INLINE friend Mask operator!(Mask a) { return {~a.low, ~a.high}; }
};

struct [[gnu::may_alias]] Pack {
  using Half = simd_detail::NativeDoubles;
  using Bits = simd_detail::PackBits;
  static constexpr std::size_t width = 2 * sizeof(Half) / sizeof(double);

  Half low, high;

  Pack() = default;
  LINDLEY_INLINE Pack(double everywhere) : low(everywhere - Half{}), high(low) {}
  LINDLEY_INLINE Pack(Half first, Half second) : low(first), high(second) {}

  // Spelt out, because GCC copies a large aggregate in narrow pieces, or with a string instruction,
  // and the next wide load then stalls.
  // NOLINTBEGIN(modernize-use-equals-default)
  LINDLEY_INLINE Pack(const Pack& other) noexcept : low(other.low), high(other.high) {}
  LINDLEY_INLINE Pack& operator=(const Pack& other) noexcept {
    low = other.low;
    high = other.high;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default)

  LINDLEY_INLINE static Pack from_bits(Bits bits) {
    return {reinterpret_cast<Half>(bits.low), reinterpret_cast<Half>(bits.high)};
  }
  [[nodiscard]] LINDLEY_INLINE Bits bits() const {
    return {reinterpret_cast<simd_detail::NativeBits>(low),
            reinterpret_cast<simd_detail::NativeBits>(high)};
  }
  LINDLEY_INLINE double operator[](std::size_t lane) const {
    return lane < width / 2 ? low[lane] : high[lane - width / 2];
  }

  LINDLEY_INLINE friend Pack operator-(Pack a) {
    return {-LINDLEY_OPAQUE(a.low), -LINDLEY_OPAQUE(a.high)};
  }
  LINDLEY_INLINE friend Pack operator+(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(a.low + b.low), LINDLEY_OPAQUE(a.high + b.high)};
  }
  LINDLEY_INLINE friend Pack operator-(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(LINDLEY_OPAQUE(a.low) - b.low),
            LINDLEY_OPAQUE(LINDLEY_OPAQUE(a.high) - b.high)};
  }
  // The product itself stays in sight, so that it can fuse with a sum.
  LINDLEY_INLINE friend Pack operator*(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(a.low) * LINDLEY_OPAQUE(b.low),
            LINDLEY_OPAQUE(a.high) * LINDLEY_OPAQUE(b.high)};
  }
  LINDLEY_INLINE friend Pack operator/(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(LINDLEY_OPAQUE(a.low) / LINDLEY_OPAQUE(b.low)),
            LINDLEY_OPAQUE(LINDLEY_OPAQUE(a.high) / LINDLEY_OPAQUE(b.high))};
  }
  LINDLEY_INLINE Pack& operator+=(Pack b) { return *this = *this + b; }
  LINDLEY_INLINE Pack& operator-=(Pack b) { return *this = *this - b; }
  LINDLEY_INLINE Pack& operator*=(Pack b) { return *this = *this * b; }
  LINDLEY_INLINE Pack& operator/=(Pack b) { return *this = *this / b; }

  LINDLEY_INLINE friend Mask operator<(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(a.low < LINDLEY_OPAQUE(b.low)),
            LINDLEY_OPAQUE(a.high < LINDLEY_OPAQUE(b.high))};
  }
  LINDLEY_INLINE friend Mask operator<=(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(a.low <= LINDLEY_OPAQUE(b.low)),
            LINDLEY_OPAQUE(a.high <= LINDLEY_OPAQUE(b.high))};
  }
  LINDLEY_INLINE friend Mask operator>(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(a.low > LINDLEY_OPAQUE(b.low)),
            LINDLEY_OPAQUE(a.high > LINDLEY_OPAQUE(b.high))};
  }
  LINDLEY_INLINE friend Mask operator>=(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(a.low >= LINDLEY_OPAQUE(b.low)),
            LINDLEY_OPAQUE(a.high >= LINDLEY_OPAQUE(b.high))};
  }
  LINDLEY_INLINE friend Mask operator==(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(a.low == LINDLEY_OPAQUE(b.low)),
            LINDLEY_OPAQUE(a.high == LINDLEY_OPAQUE(b.high))};
  }
  LINDLEY_INLINE friend Mask operator!=(Pack a, Pack b) {
    return {LINDLEY_OPAQUE(a.low != LINDLEY_OPAQUE(b.low)),
            LINDLEY_OPAQUE(a.high != LINDLEY_OPAQUE(b.high))};
  }
};

LINDLEY_INLINE Pack select(Mask mask, Pack if_true, Pack if_false) {
  if constexpr (flags_detail::fast_math) {  // an opaque mask would be tested lane by lane
    const Pack::Bits chosen{reinterpret_cast<simd_detail::NativeBits>(mask.low),
                            reinterpret_cast<simd_detail::NativeBits>(mask.high)};
    return Pack::from_bits(((if_true.bits() ^ if_false.bits()) & chosen) ^ if_false.bits());
  }
  return {mask.low ? if_true.low : if_false.low, mask.high ? if_true.high : if_false.high};
}

LINDLEY_INLINE bool any(Mask mask) {
  const auto either = mask.low | mask.high;
#if LINDLEY_REGISTER_BYTES == 64
  return _mm512_movepi64_mask(reinterpret_cast<__m512i>(either)) != 0;
#elif LINDLEY_REGISTER_BYTES == 32
  return _mm256_movemask_pd(reinterpret_cast<__m256d>(either)) != 0;
#else
  return (either[0] | either[1]) != 0;
#endif
}
LINDLEY_INLINE bool all(Mask mask) { return !any(!mask); }

/// Applies a scalar function to each lane: the way to use one that has no vector form.
template <class Function, class... Packs>
[[gnu::noinline]] Pack lanewise(Function function, Packs... arguments) {
  constexpr std::size_t half = Pack::width / 2;
  Pack result = 0;
  for (std::size_t lane = 0; lane < half; ++lane)
    result.low[lane] = function(arguments.low[lane]...);
  for (std::size_t lane = 0; lane < half; ++lane)
    result.high[lane] = function(arguments.high[lane]...);
  return result;
}

LINDLEY_INLINE Pack sqrt(Pack x) {
#if LINDLEY_REGISTER_BYTES == 64
  // The form without a mask trips GCC 12's warnings.
  return {_mm512_maskz_sqrt_pd(0xff, x.low), _mm512_maskz_sqrt_pd(0xff, x.high)};
#elif LINDLEY_REGISTER_BYTES == 32
  return {_mm256_sqrt_pd(x.low), _mm256_sqrt_pd(x.high)};
#else
  return {Pack::Half{std::sqrt(x[0]), std::sqrt(x[1])},
          Pack::Half{std::sqrt(x[2]), std::sqrt(x[3])}};
#endif
}

/// 1 / x to about an ulp, for an x that is neither tiny, huge nor infinite. With AVX-512, two
/// Newton steps on the hardware's 14 bits take a fifth of the time of a division.
LINDLEY_INLINE Pack reciprocal(Pack x) {
#if LINDLEY_REGISTER_BYTES == 64
  Pack inverse{_mm512_maskz_rcp14_pd(0xff, x.low), _mm512_maskz_rcp14_pd(0xff, x.high)};
  inverse += inverse * (1 - x * inverse);
  return inverse + inverse * (1 - x * inverse);
#else
  return 1 / x;
#endif
}

LINDLEY_INLINE Pack abs(Pack x) { return Pack::from_bits(x.bits() & ~(std::uint64_t{1} << 63)); }

/// Like their namesakes in std, both keep a NaN in their first argument.
LINDLEY_INLINE Pack min(Pack a, Pack b) {
#if LINDLEY_REGISTER_BYTES == 64
  if constexpr (!flags_detail::fast_math) {  // which may swap the operands
    return {_mm512_maskz_min_pd(0xff, b.low, a.low), _mm512_maskz_min_pd(0xff, b.high, a.high)};
  }
#endif
  return select(b < a, b, a);
}
LINDLEY_INLINE Pack max(Pack a, Pack b) {
#if LINDLEY_REGISTER_BYTES == 64
  if constexpr (!flags_detail::fast_math) {
    return {_mm512_maskz_max_pd(0xff, b.low, a.low), _mm512_maskz_max_pd(0xff, b.high, a.high)};
  }
#endif
  return select(b > a, b, a);
}

/// The packs that cover the first `lanes` lanes of a row: `for (auto at : packs(n)) row[at] = 0`.
class PackRange {
 public:
  struct Iterator {
    std::size_t lane;
    PackAt<Pack> operator*() const { return {lane}; }
    void operator++() { lane += Pack::width; }
    bool operator!=(Iterator end) const { return lane < end.lane; }
  };

  explicit PackRange(std::size_t lanes) : lanes_(lanes) {
    if (lanes > batch_size) __builtin_unreachable();  // so that short loops are unrolled
  }
  [[nodiscard]] static Iterator begin() { return {0}; }
  [[nodiscard]] Iterator end() const { return {lanes_}; }

 private:
  std::size_t lanes_;
};

inline PackRange packs(std::size_t lanes) { return PackRange(lanes); }

}  // namespace LINDLEY_ISA
}  // namespace lindley

LINDLEY_END_AS_WRITTEN
