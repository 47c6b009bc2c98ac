// A criterion from its definition alone: features f of the parameters, and a smooth function G of
// their posterior means m. With g the design's slope of the log-likelihood, its gradient is
//
//   sum over k of dG/dm_k Cov(f_k, g)
//
// Where the data jump, g is taken at fixed data, and (G - baseline) E[g] is added. It has no
// linearised twin, so it is noisier than a criterion that is written out in full.
#pragma once

#include <functional>

#include "criteria/criterion.hpp"

namespace lindley::detail {

/// Both functions work on one pack of their rows, and are called from several threads.
struct FunctionOfMeans {
  std::size_t feature_count = 0;
  std::function<void(ConstRows parameters, Rows features, At at)> features;
  /// Returns G, and writes dG/dm.
  std::function<Pack(ConstRows means, Rows slopes, At at)> value;
};

std::shared_ptr<const Criterion> criterion_of(FunctionOfMeans function);

}  // namespace lindley::detail
