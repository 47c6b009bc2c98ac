// Weighted sums down the columns of a tall matrix, which has a Row for each entry.
#pragma once

#include <array>
#include <cstddef>

#include "simd/rows.hpp"

namespace lindley::detail {

/// A tile of the matrix, from one of its columns on.
struct Columns {
  const Row* top;  ///< the entry in the first row of the whole matrix
  std::size_t stride;
  std::size_t first_row, end_row;
};

template <std::size_t Count>
LINDLEY_INLINE void sum_columns(const auto& weight, Columns tile, Row* sums, At at) {
  std::array<Pack, Count> sum;
  for (std::size_t k = 0; k < Count; ++k) sum[k] = tile.first_row > 0 ? sums[k][at] : 0;
  for (std::size_t j = tile.first_row; j < tile.end_row; ++j) {
    const Pack own = weight(j);
    for (std::size_t k = 0; k < Count; ++k) sum[k] += own * tile.top[j * tile.stride + k][at];
  }
  for (std::size_t k = 0; k < Count; ++k) sums[k][at] = sum[k];
}

/// The sums over the rows j of `weight(j)` times each leading column; later tiles add to them.
/// Three columns at a time share the weight, and their additions overlap.
LINDLEY_INLINE void sum_columns(const auto& weight, Columns tile, Rows sums, At at) {
  for (; sums.size() >= 3; sums = sums.subspan(3), tile.top += 3)
    sum_columns<3>(weight, tile, sums.data(), at);
  if (sums.size() == 2) sum_columns<2>(weight, tile, sums.data(), at);
  if (sums.size() == 1) sum_columns<1>(weight, tile, sums.data(), at);
}

}  // namespace lindley::detail
