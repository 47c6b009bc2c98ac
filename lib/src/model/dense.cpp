#include "model/dense.hpp"

#include <cmath>
#include <string>

#include <Eigen/Cholesky>

#include "lindley/batch.hpp"
#include "lindley/error.hpp"
#include "support/require.hpp"

namespace lindley::detail {

std::vector<double> cholesky_factor(std::string_view argument, const Matrix& matrix,
                                    std::size_t order) {
  require_size(argument, matrix.size(), order);
  for (std::size_t i = 0; i < order; ++i) require_design(element(argument, i), matrix[i], order);

  const auto size = static_cast<Eigen::Index>(order);
  Eigen::MatrixXd dense(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = 0; j < size; ++j) {
      dense(i, j) = matrix[i][j];
      const double rounding = 1e-12 * std::sqrt(std::abs(matrix[i][i] * matrix[j][j]));
      if (std::abs(matrix[i][j] - matrix[j][i]) <= rounding) continue;
      require(false, element(element(argument, i), j), matrix[i][j],
              "equal to its mirror image, " + text(matrix[j][i]));
    }
  }

  const Eigen::LLT<Eigen::MatrixXd> cholesky(dense);
  const Eigen::MatrixXd& lower = cholesky.matrixLLT();
  std::vector<double> packed;
  for (Eigen::Index i = 0; i < size; ++i) {
    // A singular matrix can slip through on rounding errors.
    if (cholesky.info() != Eigen::Success || lower(i, i) * lower(i, i) < 1e-14 * dense(i, i)) {
      throw InputError(std::string(argument) + " must be positive definite, but is not");
    }
    for (Eigen::Index j = 0; j <= i; ++j) packed.push_back(lower(i, j));
  }
  return packed;
}

std::vector<double> reordered_factor(std::span<const double> factor,
                                     std::span<const std::size_t> order) {
  Matrix matrix(order.size(), std::vector<double>(order.size()));
  for (std::size_t i = 0; i < order.size(); ++i) {
    for (std::size_t j = 0; j < order.size(); ++j) {
      for (std::size_t k = 0; k <= std::min(order[i], order[j]); ++k) {
        matrix[i][j] += factor[triangle_index(order[i], k)] * factor[triangle_index(order[j], k)];
      }
    }
  }
  return cholesky_factor("correlation", matrix, order.size());
}

}  // namespace lindley::detail
