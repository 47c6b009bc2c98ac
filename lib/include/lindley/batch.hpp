// A batch holds up to `batch_size` samples as a structure of arrays: one row per quantity, one
// lane per sample. The layout is the same for every instruction set, so it may cross a binary
// interface.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace lindley {

inline constexpr std::size_t batch_size = 32;

/// The position of a SIMD pack in a row. See `packs` in simd/pack.hpp.
template <class PackType>
struct PackAt {
  std::size_t first_lane;
};

/// One quantity for every sample of a batch.
struct alignas(64) Row {
  std::array<double, batch_size> lanes;

  double& operator[](std::size_t lane) { return lanes[lane]; }
  double operator[](std::size_t lane) const { return lanes[lane]; }

  template <class PackType>
  PackType& operator[](PackAt<PackType> at) {
    return reinterpret_cast<PackType&>(lanes[at.first_lane]);
  }
  template <class PackType>
  const PackType& operator[](PackAt<PackType> at) const {
    return reinterpret_cast<const PackType&>(lanes[at.first_lane]);
  }
};

using Rows = std::span<Row>;
using ConstRows = std::span<const Row>;

/// Outputs start as this NaN, whose payload tells "never written" from "computed as NaN".
inline constexpr double unwritten = std::bit_cast<double>(std::uint64_t{0x7ff8'0000'0bad'f00d});

/// Where entry (row, column), with row >= column, of a packed lower triangle lies.
constexpr std::size_t triangle_index(std::size_t row, std::size_t column) {
  return row * (row + 1) / 2 + column;
}
constexpr std::size_t triangle_size(std::size_t order) { return triangle_index(order, 0); }

}  // namespace lindley
