// A user's response on a batch, with its outputs checked, on the scale where the noise is added.
#pragma once

#include <cstddef>
#include <memory>

#include "model/guard.hpp"
#include "model/likelihood.hpp"

namespace lindley::detail {

class MeanResponse {
 public:
  struct Wanted {
    bool slopes = false;
    bool jacobian = false;
    bool hessian = false;  ///< only if `has_hessian`
  };

  /// If `logarithmic`, all outputs are those of log mean.
  MeanResponse(const Prior& prior, const Response& response, bool logarithmic);

  void evaluate(Likelihood::Batch batch, ConstRows parameters, Wanted wanted);

  [[nodiscard]] const ResponseShape& shape() const { return shape_; }
  [[nodiscard]] bool has_hessian() const { return evaluator_->has_hessian(); }

  // Laid out as in ResponseEvaluator::Call.
  [[nodiscard]] ConstRows mean() const { return mean_; }
  [[nodiscard]] ConstRows slopes() const { return slopes_; }
  [[nodiscard]] Rows jacobian() { return jacobian_; }
  [[nodiscard]] ConstRows hessian() const { return hessian_; }

 private:
  const Prior& prior_;
  ResponseShape shape_;
  bool logarithmic_;
  std::unique_ptr<ResponseEvaluator> evaluator_;
  RowBuffer mean_;
  RowBuffer slopes_;
  RowBuffer jacobian_;
  RowBuffer hessian_;
};

/// The design coordinate behind slope `k` of observation `j`.
inline std::size_t coordinate_of(const ResponseShape& shape, std::size_t j, std::size_t k) {
  const std::size_t own = shape.own_coordinates;
  return k < own ? j * own + k : (shape.observations - 1) * own + k;
}

}  // namespace lindley::detail
