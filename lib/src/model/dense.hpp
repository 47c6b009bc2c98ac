// The dense linear algebra that is done once per problem. Eigen stays behind this header, since
// its alignment and allocator change with -march.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "lindley/prior.hpp"

namespace lindley::detail {

/// The packed lower Cholesky factor. Throws InputError, in the name of `argument`, unless the
/// matrix is `order` by `order`, symmetric and positive definite.
std::vector<double> cholesky_factor(std::string_view argument, const Matrix& matrix,
                                    std::size_t order);

/// The packed factor of the same matrix with its rows and columns in a new order.
std::vector<double> reordered_factor(std::span<const double> factor,
                                     std::span<const std::size_t> order);

}  // namespace lindley::detail
