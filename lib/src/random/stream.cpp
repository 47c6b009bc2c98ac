#include "random/stream.hpp"

#include <array>
#include <bit>
#include <cstring>

#include <boost/random/binomial_distribution.hpp>

#include "simd/normal.hpp"
#include "simd/rows.hpp"

namespace lindley::detail {
namespace {

using simd_detail::bits_of, simd_detail::NativeBits, simd_detail::NativeDoubles;

constexpr std::size_t per_register = sizeof(NativeBits) / sizeof(std::uint64_t);

/// The output function of pcg32 in each lane: a shift and xor, then a rotation by the top bits.
/// The result is at the top of the mantissa of a number from 2 to 4.
LINDLEY_INLINE NativeDoubles pcg_output(NativeBits state) {
  const NativeBits folded = ((state ^ (state >> 18U)) >> 27U) & 0xffffffffU;
  const NativeBits rotated = (folded | (folded << 32U)) >> (state >> 59U);
  return reinterpret_cast<NativeDoubles>(((rotated & 0xffffffffU) << 20U) | bits_of(2));
}

}  // namespace

// Streams that share a state, or whose ids are neighbours, are correlated: the key hashes into
// both.
Stream::Stream(Key key) : generator_(key.low(), key.high()) {}

double Stream::uniform() {
  const std::uint64_t high = generator_();
  return (static_cast<double>((high << 20U) | (generator_() >> 12U)) + 0.5) * 0x1p-52;
}

std::uint64_t Stream::binomial(std::uint64_t trials, double probability) {
  const boost::random::binomial_distribution<std::int64_t> distribution(
      static_cast<std::int64_t>(trials), probability);
  return static_cast<std::uint64_t>(distribution(generator_));
}

// Many steps of a congruential generator are again one such step. So each lane takes one of the
// next states, and all leap ahead together.
void Stream::Generator::fill_centred(Rows rows, std::size_t lanes) {
  std::array<std::uint64_t, lane_step> first{};
  std::uint64_t leap_factor = 1;
  for (std::uint64_t& state : first) {
    state = base_generate0();
    leap_factor *= multiplier();
  }
  const std::uint64_t leap_increment = state_ - leap_factor * first[0];

  auto states = std::bit_cast<std::array<NativeBits, lane_step / per_register>>(first);
  for (Row& row : rows) {
    for (std::size_t lane = 0; lane < lanes;) {
#pragma GCC unroll 8
      for (NativeBits& state : states) {
        const NativeDoubles centred = pcg_output(state) - (3 - 0x1p-32);
        std::memcpy(&row[lane], &centred, sizeof centred);
        state = state * leap_factor + leap_increment;
        lane += per_register;
      }
    }
  }
  state_ = states[0][0];
}

void Stream::fill_uniform(Rows rows, std::size_t lanes) {
  generator_.fill_centred(rows, lanes);
  for (Row& row : rows) {
    for (const At at : packs(lanes)) row[at] = 0.5 * row[at] + 0.5;
  }
}

void Stream::fill_normal(Rows rows, std::size_t lanes) {
  generator_.fill_centred(rows, lanes);
  centred_to_normal(rows, lanes);
}

void centred_to_normal(Rows rows, std::size_t lanes) {
  for (Row& row : rows) {
    for (const At at : packs(lanes)) row[at] = centred_normal_quantile(row[at]);
  }
}

}  // namespace lindley::detail
