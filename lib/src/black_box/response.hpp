#pragma once

#include <functional>

#include "lindley/black_box.hpp"

namespace lindley::detail {

/// Writes the mean of a batch, and those derivatives that its options promise.
using BatchFunction = std::function<void(const ResponseEvaluator::Call&)>;

/// Fills in the other derivatives by finite differences. Throws InputError.
Response with_differences(const Prior& prior, ResponseShape shape, BatchFunction function,
                          const BlackBoxOptions& options);

}  // namespace lindley::detail
