#include "pk/model.hpp"

#include <span>
#include <utility>

#include "lindley/adapt/response.hpp"
#include "pk/boluses.hpp"
#include "pk/curve.hpp"

namespace lindley::pk {
namespace {

template <std::size_t Parameters>
Response response_with(Model model, const ResponseShape& shape) {
  if (is_sum_of_boluses(model, shape)) {
    return model_with_evaluator<ResponseEvaluator, BolusEvaluator<Parameters>>(shape,
                                                                               std::move(model));
  }
  return response<Parameters>(shape,
                              [model = std::move(model)](auto parameters, auto design, auto mean) {
                                write_curve(model, parameters, design, mean);
                              });
}

}  // namespace

Response concentration(Model model, const ResponseShape& shape) {
  // Three is by far the commonest count, and each further fixed count costs compile time.
  return shape.parameters == 3 ? response_with<3>(std::move(model), shape)
                               : response_with<std::dynamic_extent>(std::move(model), shape);
}

}  // namespace lindley::pk
