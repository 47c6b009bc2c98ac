#include "simd/cholesky.hpp"

#include "simd/log_product.hpp"

namespace lindley::detail {

// The packs are innermost: each entry waits on a square root, and only the other packs have
// work to fill that time.
void Cholesky::factor(ConstRows matrix, double pivot_floor, std::size_t lanes) {
  fill_rows({&smallest_pivot, 1}, infinity, lanes);
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      for (const At at : packs(lanes)) {
        Pack sum = matrix[triangle_index(i, j)][at];
        for (std::size_t k = 0; k < j; ++k) {
          sum -= lower[triangle_index(i, k)][at] * lower[triangle_index(j, k)][at];
        }
        if (j < i) {
          lower[triangle_index(i, j)][at] = finite_or_zero(sum * inverse[j][at]);
          continue;
        }
        sum = finite_or_zero(sum);
        smallest_pivot[at] = min(smallest_pivot[at], sum);
        const Pack pivot = max(abs(sum), pivot_floor);
        inverse[i][at] = inverse_root(pivot);
        lower[triangle_index(i, i)][at] = pivot * inverse[i][at];
      }
    }
  }
  for (const At at : packs(lanes)) {
    LogProduct determinant;
    for (std::size_t i = 0; i < order; ++i) determinant.multiply(lower[triangle_index(i, i)][at]);
    log_determinant[at] = determinant.logarithm();
  }
}

}  // namespace lindley::detail
