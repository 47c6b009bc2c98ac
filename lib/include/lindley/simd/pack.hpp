// A pack is as many doubles as the target's vector registers hold. It behaves like a double, except
// that a comparison gives a Mask, so `select` takes the place of `if`.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "lindley/batch.hpp"

// Code built for different instruction sets gets different names, so that a linker never merges it.
#if defined(__AVX512F__) && defined(__AVX512DQ__)
#include <immintrin.h>
#define LINDLEY_ISA avx512
#define LINDLEY_PACK_BYTES 64
#elif defined(__AVX2__)
#include <immintrin.h>
#define LINDLEY_ISA avx2
#define LINDLEY_PACK_BYTES 32
#else
#define LINDLEY_ISA baseline
#define LINDLEY_PACK_BYTES 16
#endif

// A call would spill every vector register, so arithmetic is inlined whatever its size.
#define LINDLEY_INLINE [[gnu::always_inline]] inline

namespace lindley {
inline namespace LINDLEY_ISA {

using NativeDoubles [[gnu::vector_size(LINDLEY_PACK_BYTES)]] = double;
using NativeBits [[gnu::vector_size(LINDLEY_PACK_BYTES)]] = std::uint64_t;

/// One truth value per lane.
struct Mask {
  decltype(NativeDoubles{} < NativeDoubles{}) native;

  LINDLEY_INLINE friend Mask operator&&(Mask a, Mask b) { return {a.native & b.native}; }
  LINDLEY_INLINE friend Mask operator||(Mask a, Mask b) { return {a.native | b.native}; }
  LINDLEY_INLINE friend Mask operator!(Mask a) { return {~a.native}; }
};

struct [[gnu::may_alias]] Pack {
  static constexpr std::size_t width = LINDLEY_PACK_BYTES / sizeof(double);

  NativeDoubles native;

  Pack() = default;
  LINDLEY_INLINE Pack(double everywhere) : native(everywhere - NativeDoubles{}) {}
  LINDLEY_INLINE explicit Pack(NativeDoubles lanes) : native(lanes) {}

  LINDLEY_INLINE static Pack from_bits(NativeBits bits) {
    return Pack(reinterpret_cast<NativeDoubles>(bits));
  }
  [[nodiscard]] LINDLEY_INLINE NativeBits bits() const {
    return reinterpret_cast<NativeBits>(native);
  }
  LINDLEY_INLINE double operator[](std::size_t lane) const { return native[lane]; }

  LINDLEY_INLINE friend Pack operator-(Pack a) { return Pack(-a.native); }
  LINDLEY_INLINE friend Pack operator+(Pack a, Pack b) { return Pack(a.native + b.native); }
  LINDLEY_INLINE friend Pack operator-(Pack a, Pack b) { return Pack(a.native - b.native); }
  LINDLEY_INLINE friend Pack operator*(Pack a, Pack b) { return Pack(a.native * b.native); }
  LINDLEY_INLINE friend Pack operator/(Pack a, Pack b) { return Pack(a.native / b.native); }
  LINDLEY_INLINE Pack& operator+=(Pack b) { return *this = *this + b; }
  LINDLEY_INLINE Pack& operator-=(Pack b) { return *this = *this - b; }
  LINDLEY_INLINE Pack& operator*=(Pack b) { return *this = *this * b; }
  LINDLEY_INLINE Pack& operator/=(Pack b) { return *this = *this / b; }

  LINDLEY_INLINE friend Mask operator<(Pack a, Pack b) { return {a.native < b.native}; }
  LINDLEY_INLINE friend Mask operator<=(Pack a, Pack b) { return {a.native <= b.native}; }
  LINDLEY_INLINE friend Mask operator>(Pack a, Pack b) { return {a.native > b.native}; }
  LINDLEY_INLINE friend Mask operator>=(Pack a, Pack b) { return {a.native >= b.native}; }
  LINDLEY_INLINE friend Mask operator==(Pack a, Pack b) { return {a.native == b.native}; }
  LINDLEY_INLINE friend Mask operator!=(Pack a, Pack b) { return {a.native != b.native}; }
};

LINDLEY_INLINE Pack select(Mask mask, Pack if_true, Pack if_false) {
  return Pack(mask.native ? if_true.native : if_false.native);
}

LINDLEY_INLINE bool any(Mask mask) {
#if LINDLEY_PACK_BYTES == 64
  return _mm512_movepi64_mask(reinterpret_cast<__m512i>(mask.native)) != 0;
#elif LINDLEY_PACK_BYTES == 32
  return _mm256_movemask_pd(reinterpret_cast<__m256d>(mask.native)) != 0;
#else
  return (mask.native[0] | mask.native[1]) != 0;
#endif
}
LINDLEY_INLINE bool all(Mask mask) { return !any(!mask); }

/// Applies a scalar function to each lane: the way to use one that has no vector form.
template <class Function, class... Packs>
[[gnu::noinline]] Pack lanewise(Function function, Packs... arguments) {
  std::array<double, Pack::width> results{};
  for (std::size_t lane = 0; lane < Pack::width; ++lane)
    results[lane] = function(arguments[lane]...);
  return Pack(std::bit_cast<NativeDoubles>(results));
}

LINDLEY_INLINE Pack sqrt(Pack x) {
#if LINDLEY_PACK_BYTES == 64
  return Pack(_mm512_maskz_sqrt_pd(0xff, x.native));  // the plain form trips GCC 12's warnings
#elif LINDLEY_PACK_BYTES == 32
  return Pack(_mm256_sqrt_pd(x.native));
#else
  return Pack(NativeDoubles{std::sqrt(x[0]), std::sqrt(x[1])});
#endif
}

LINDLEY_INLINE Pack abs(Pack x) { return Pack::from_bits(x.bits() & (~std::uint64_t{0} >> 1U)); }

/// Like their namesakes in std, both keep a NaN in their first argument.
LINDLEY_INLINE Pack min(Pack a, Pack b) { return Pack(b.native < a.native ? b.native : a.native); }
LINDLEY_INLINE Pack max(Pack a, Pack b) { return Pack(b.native > a.native ? b.native : a.native); }

/// The packs that cover the first `lanes` lanes of a row: `for (auto at : packs(n)) row[at] = 0`.
class PackRange {
 public:
  struct Iterator {
    std::size_t lane;
    PackAt<Pack> operator*() const { return {lane}; }
    void operator++() { lane += Pack::width; }
    bool operator!=(Iterator end) const { return lane < end.lane; }
  };

  explicit PackRange(std::size_t lanes) : lanes_(lanes) {}
  [[nodiscard]] static Iterator begin() { return {0}; }
  [[nodiscard]] Iterator end() const { return {lanes_}; }

 private:
  std::size_t lanes_;
};

inline PackRange packs(std::size_t lanes) { return PackRange(lanes); }

}  // namespace LINDLEY_ISA
}  // namespace lindley
