// A = C C' for one small symmetric matrix per lane. Dense libraries vectorise within a matrix,
// which gains nothing at 3 by 3; here the lanes run across matrices.
#pragma once

#include <cstddef>

#include "simd/rows.hpp"

namespace lindley::detail {

struct Cholesky {
  explicit Cholesky(std::size_t size) : order(size), lower(triangle_size(size)), inverse(size) {}

  /// Factors the packed lower triangle `matrix`. A pivot p below `pivot_floor` is replaced by
  /// max(|p|, pivot_floor), so the factor always exists; `smallest_pivot` shows where.
  void factor(ConstRows matrix, double pivot_floor, std::size_t lanes);

  /// x = C^-1 x
  LINDLEY_INLINE void solve_lower(Rows x, At at) const {
    for (std::size_t i = 0; i < order; ++i) {
      Pack sum = x[i][at];
      for (std::size_t k = 0; k < i; ++k) sum -= lower[triangle_index(i, k)][at] * x[k][at];
      x[i][at] = sum * inverse[i][at];
    }
  }

  /// x = C'^-1 x, which turns standard normals into normals of precision A.
  LINDLEY_INLINE void solve_upper(Rows x, At at) const {
    for (std::size_t i = order; i-- > 0;) {
      Pack sum = x[i][at];
      for (std::size_t k = i + 1; k < order; ++k) sum -= lower[triangle_index(k, i)][at] * x[k][at];
      x[i][at] = sum * inverse[i][at];
    }
  }

  /// x = C' x
  LINDLEY_INLINE void multiply_upper(Rows x, At at) const {
    for (std::size_t i = 0; i < order; ++i) {
      Pack sum = 0;
      for (std::size_t k = i; k < order; ++k) sum += lower[triangle_index(k, i)][at] * x[k][at];
      x[i][at] = sum;
    }
  }

  std::size_t order;
  RowBuffer lower;        ///< C, packed
  RowBuffer inverse;      ///< 1 / its diagonal
  Row log_determinant{};  ///< of C
  Row smallest_pivot{};
};

}  // namespace lindley::detail
