#include "model/mean_response.hpp"

#include <limits>

namespace lindley::detail {
namespace {

/// Derivatives get their memory when they are first wanted.
Rows rows_if(bool wanted, RowBuffer& buffer, std::size_t size) {
  if (!wanted) return {};
  if (buffer.empty()) {
    buffer.resize(size);
    fill_rows(buffer, unwritten);
  }
  return buffer;
}

void take_logarithms(const ResponseEvaluator::Call& call) {
  for (std::size_t j = 0; j < call.mean.size(); ++j) {
    const auto of_observation = [&](Rows all) {
      const std::size_t each = all.size() / call.mean.size();
      return all.subspan(j * each, each);
    };
    const Rows jacobian = of_observation(call.jacobian);
    const Rows hessian = of_observation(call.hessian);
    for (const At at : packs(call.lanes)) {
      // A mean that is not positive makes the data impossible. Only at the truth is that an error.
      const Pack mean = max(call.mean[j][at], std::numeric_limits<double>::min());
      const Pack inverse = select(mean > 1e-150, 1 / mean, 0);
      call.mean[j][at] = log(mean);
      for (const Rows rows : {of_observation(call.slopes), jacobian, hessian}) {
        for (Row& row : rows) row[at] *= inverse;
      }
      for (std::size_t a = 0; a < jacobian.size() && !hessian.empty(); ++a) {
        for (std::size_t b = 0; b <= a; ++b) {
          hessian[triangle_index(a, b)][at] -= jacobian[a][at] * jacobian[b][at];
        }
      }
    }
  }
}

}  // namespace

MeanResponse::MeanResponse(const Prior& prior, const Response& response, bool logarithmic)
    : prior_(prior),
      shape_(response->shape()),
      logarithmic_(logarithmic),
      evaluator_(response->evaluator()),
      mean_(shape_.observations) {}

void MeanResponse::evaluate(Likelihood::Batch batch, ConstRows parameters, Wanted wanted) {
  const std::size_t count = shape_.observations;
  ResponseEvaluator::Call call{
      .lanes = batch.lanes,
      .parameters = parameters,
      .design = batch.design,
      .mean = mean_,
      .slopes = rows_if(wanted.slopes, slopes_, count * shape_.slopes_per_observation()),
      .jacobian = rows_if(wanted.jacobian, jacobian_, count * shape_.parameters),
      .hessian = rows_if(wanted.hessian, hessian_, count * triangle_size(shape_.parameters))};
  fill_rows(mean_, unwritten, batch.lanes);

  const Guard guard(prior_, parameters, batch.lanes);
  guard.run([&](ConstRows at) {
    call.parameters = at;
    evaluator_->evaluate(call);
  });
  guard.require_finite("mean", call.mean);
  guard.require_finite("a design derivative of mean", call.slopes, shape_.slopes_per_observation());
  guard.require_finite("a parameter derivative of mean", call.jacobian, shape_.parameters);
  if (logarithmic_) take_logarithms(call);
}

}  // namespace lindley::detail
