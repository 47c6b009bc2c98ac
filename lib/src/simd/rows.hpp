// Small operations on whole rows. The engine's lane counts are always multiples of `lane_step`,
// so its loops have no remainders, and its random streams are used alike on every instruction set.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <limits>
#include <vector>

#include "lindley/simd/math.hpp"

namespace lindley::detail {

inline constexpr std::size_t lane_step = 16;
static_assert(lane_step % Pack::width == 0 && batch_size % lane_step == 0);

inline constexpr double infinity = std::numeric_limits<double>::infinity();

using RowBuffer = std::vector<Row>;
using At = PackAt<Pack>;

constexpr std::size_t whole_steps(std::size_t lanes) {
  return (lanes + lane_step - 1) / lane_step * lane_step;
}

/// Covers `count` rows by calls to `body(first, end, at)`. A sum down the rows wants one pack at a
/// time, to stay in registers, but thousands of rows would leave the cache before the next pack's
/// turn. So the packs take turns on tiles.
LINDLEY_INLINE void for_each_tile(std::size_t count, std::size_t lanes, const auto& body) {
  constexpr std::size_t tile = 32;
  for (std::size_t first = 0; first < count; first += tile) {
    for (const At at : packs(lanes)) body(first, std::min(first + tile, count), at);
  }
}

/// Calls `body(row, at)` for all rows, and all packs of `whole_steps(lanes)`. With that width
/// known, a row is straight-line code.
LINDLEY_INLINE void for_each_row(std::size_t count, std::size_t lanes, const auto& body) {
  const auto over = [&](auto width) {
    for (std::size_t row = 0; row < count; ++row) {
      for (const At at : packs(width)) body(row, at);
    }
  };
  if (lanes <= lane_step) return over(std::integral_constant<std::size_t, lane_step>{});
  over(std::integral_constant<std::size_t, batch_size>{});
}

LINDLEY_INLINE Mask is_finite(Pack x) { return abs(x) < infinity; }
LINDLEY_INLINE Pack finite_or_zero(Pack x) { return select(is_finite(x), x, 0); }
LINDLEY_INLINE Pack square(Pack x) { return x * x; }

/// 1 / sqrt(x), for a positive, normal, finite x. It is to a square root what `reciprocal` is to a
/// division.
LINDLEY_INLINE Pack inverse_root(Pack x) {
#if LINDLEY_REGISTER_BYTES == 64
  Pack y{_mm512_maskz_rsqrt14_pd(0xff, x.low), _mm512_maskz_rsqrt14_pd(0xff, x.high)};
  for (int step = 0; step < 2; ++step) y += 0.5 * y * (1 - x * y * y);
  return y;
#else
  return 1 / sqrt(x);
#endif
}

LINDLEY_INLINE double sum_of_lanes(Pack x) {
  auto sums = std::bit_cast<std::array<double, Pack::width / 2>>(x.low + x.high);
  for (std::size_t half = sums.size() / 2; half > 0; half /= 2) {
    for (std::size_t lane = 0; lane < half; ++lane) sums[lane] += sums[lane + half];
  }
  return sums[0];
}

LINDLEY_INLINE double largest_lane(Pack x) {
  auto lanes = std::bit_cast<std::array<double, Pack::width / 2>>(x.low > x.high ? x.low : x.high);
  for (std::size_t half = lanes.size() / 2; half > 0; half /= 2) {
    for (std::size_t lane = 0; lane < half; ++lane)
      lanes[lane] = std::max(lanes[lane], lanes[lane + half]);
  }
  return lanes[0];
}

LINDLEY_INLINE Pack dot(ConstRows a, ConstRows b, At at) {
  Pack sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i][at] * b[i][at];
  return sum;
}

LINDLEY_INLINE Pack squared_norm(ConstRows vector, At at) { return dot(vector, vector, at); }

inline bool all_finite(ConstRows rows, std::size_t lanes) {
  // x - x is +0, whose bits are all zero, unless x is infinite or NaN.
  Pack::Bits seen = 0;
  for (const Row& row : rows) {
    for (const At at : packs(lanes)) seen = seen | (row[at] - row[at]).bits();
  }
  return all(Pack::from_bits(seen) == 0);
}

inline void fill_rows(Rows rows, double value, std::size_t lanes = batch_size) {
  for (Row& row : rows) {
    for (const At at : packs(lanes)) row[at] = value;
  }
}

inline void copy_rows(ConstRows from, Rows to, std::size_t lanes) {
  for (std::size_t i = 0; i < from.size(); ++i) {
    for (const At at : packs(lanes)) to[i][at] = from[i][at];
  }
}

/// to += factor * from
inline void add_scaled(double factor, ConstRows from, Rows to, std::size_t lanes) {
  for (std::size_t i = 0; i < from.size(); ++i) {
    for (const At at : packs(lanes)) to[i][at] += factor * from[i][at];
  }
}

/// Repeats the first `period` lanes along each row.
inline void repeat_lanes(Rows rows, std::size_t period, std::size_t lanes) {
  for (Row& row : rows) {
    for (std::size_t lane = period; lane < lanes; ++lane) row[lane] = row[lane - period];
  }
}

/// One sample of a batch.
inline void read_lane(ConstRows rows, std::size_t lane, std::span<double> values) {
  for (std::size_t i = 0; i < rows.size(); ++i) values[i] = rows[i][lane];
}

}  // namespace lindley::detail
