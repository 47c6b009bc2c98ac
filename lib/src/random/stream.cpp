#include "random/stream.hpp"

#include <array>
#include <bit>
#include <cstring>

#include <boost/random/binomial_distribution.hpp>

#include "simd/normal.hpp"
#include "simd/rows.hpp"

namespace lindley::detail {
namespace {

pcg64::state_type wide(Key key) { return (pcg64::state_type{key.high()} << 64U) | key.low(); }

}  // namespace

// Streams that share a state, or whose ids are neighbours, are correlated: hash into both.
Stream::Stream(Key key) : generator_(wide(key), wide(key.child(~std::uint64_t{0}))) {}

double Stream::uniform() { return (static_cast<double>(generator_() >> 12U) + 0.5) * 0x1p-52; }

std::uint64_t Stream::binomial(std::uint64_t trials, double probability) {
  const boost::random::binomial_distribution<std::int64_t> distribution(
      static_cast<std::int64_t>(trials), probability);
  return static_cast<std::uint64_t>(distribution(generator_));
}

void Stream::fill_centred(Rows rows, std::size_t lanes) {
  pcg64 generator = generator_;  // a copy can live in registers
  // A draw serves two lanes. Each pass ends before the next reads its results, since a vector load
  // right after scalar stores would stall.
  constexpr std::size_t half = lane_step / 2;
  for (Row& row : rows) {
    for (std::size_t first = 0; first < lanes; first += lane_step) {
      for (std::size_t i = 0; i < half; ++i) row[first + i] = std::bit_cast<double>(generator());
    }
  }
  generator_ = generator;
  for (Row& row : rows) {
    for (std::size_t first = 0; first < lanes; first += lane_step) {
      std::array<std::uint32_t, lane_step> bits;
      std::memcpy(bits.data(), &row[first], sizeof bits);
      for (std::size_t i = 0; i < lane_step; ++i) row[first + i] = centred_uniform(bits[i]);
    }
  }
}

void Stream::fill_uniform(Rows rows, std::size_t lanes) {
  fill_centred(rows, lanes);
  for (Row& row : rows) {
    for (const At at : packs(lanes)) row[at] = 0.5 * row[at] + 0.5;
  }
}

void Stream::fill_normal(Rows rows, std::size_t lanes) {
  fill_centred(rows, lanes);
  centred_to_normal(rows, lanes);
}

void centred_to_normal(Rows rows, std::size_t lanes) {
  for (Row& row : rows) {
    for (const At at : packs(lanes)) row[at] = centred_normal_quantile(row[at]);
  }
}

}  // namespace lindley::detail
