#include "black_box/response.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "black_box/model.hpp"
#include "lindley/error.hpp"
#include "model/mean_response.hpp"
#include "support/interruption.hpp"

namespace lindley {
namespace detail {
namespace {

class DifferencedResponse final : public ResponseEvaluator {
 public:
  using Box = BlackBox<DifferencedResponse, ResponseEvaluator, BatchFunction>;

  explicit DifferencedResponse(const Box& box) : box_(box), shape_(box.shape()) {}

  void evaluate(const Call& call) override {
    box_.run([&] { fill_in(call); });
  }

 private:
  void fill_in(const Call& call) {
    Call direct = call;
    if (!box_.options.has_slopes) direct.slopes = {};
    if (!box_.options.has_jacobian) direct.jacobian = {};

    // The slopes' nodes come first, so that a design out of bounds never reaches the code.
    const bool slopes_missing = direct.slopes.size() < call.slopes.size();
    if (slopes_missing) place_stencils(call.design);
    box_.code(direct);
    if (slopes_missing) difference_design(call);
    if (direct.jacobian.size() < call.jacobian.size()) difference_parameters(call);
  }

  void place_stencils(std::span<const double> design) {
    for (std::size_t i = 0; i < design.size(); ++i) stencils_[i] = box_.steps.around(i, design[i]);
  }

  void mean_at(std::size_t lanes, ConstRows parameters, std::span<const double> design,
               Rows mean) const {
    fill_rows(mean, unwritten);
    box_.code({lanes, parameters, design, mean, {}, {}, {}});
  }

  // No observation sees another's own coordinates, so all of them move at once, and the number of
  // calls does not grow with the number of observations.
  void difference_design(const Call& call) {
    const std::size_t count = shape_.slopes_per_observation();
    for (std::size_t k = 0; k < count; ++k) {
      design_.assign(call.design.begin(), call.design.end());
      for (std::size_t node = 0; node < means_.size(); ++node) {
        for (std::size_t j = 0; j < shape_.observations; ++j) {
          const std::size_t i = coordinate_of(shape_, j, k);
          design_[i] = stencils_[i].nodes[node];
        }
        mean_at(call.lanes, call.parameters, design_, means_[node]);
      }
      for (std::size_t j = 0; j < shape_.observations; ++j) {
        const Stencil& stencil = stencils_[coordinate_of(shape_, j, k)];
        for (std::size_t lane = 0; lane < call.lanes; ++lane) {
          call.slopes[j * count + k][lane] =
              stencil.slope(call.mean[j][lane], {means_[0][j][lane], means_[1][j][lane]});
        }
      }
    }
  }

  void difference_parameters(const Call& call) {
    parameters_.assign(call.parameters.begin(), call.parameters.end());
    for (std::size_t p = 0; p < shape_.parameters; ++p) {
      const Row& given = call.parameters[p];
      Row& moved = parameters_[p];
      for (std::size_t lane = 0; lane < call.lanes; ++lane) {
        moved[lane] = box_.steps.nudged(p, given[lane]);
      }
      mean_at(call.lanes, parameters_, call.design, means_[0]);
      for (std::size_t j = 0; j < shape_.observations; ++j) {
        for (const At at : packs(call.lanes)) {
          call.jacobian[j * shape_.parameters + p][at] =
              (means_[0][j][at] - call.mean[j][at]) / (moved[at] - given[at]);
        }
      }
      moved = given;
    }
  }

  const Box& box_;
  Shape shape_;
  RowBuffer parameters_;
  std::vector<double> design_;
  std::vector<Stencil> stencils_ = std::vector<Stencil>(shape_.design_size());
  std::array<RowBuffer, 2> means_{RowBuffer(shape_.observations), RowBuffer(shape_.observations)};
};

void call_for_each_lane(const std::function<void(const BlackBoxCall&)>& function,
                        const ResponseEvaluator::Call& call) {
  std::vector<double> parameters(call.parameters.size());
  std::vector<double> mean(call.mean.size());
  std::vector<double> slopes(call.slopes.size());
  std::vector<double> jacobian(call.jacobian.size());
  for (std::size_t lane = 0; lane < call.lanes; ++lane) {
    stop_if_interrupted();
    read_lane(call.parameters, lane, parameters);
    for (auto* output : {&mean, &slopes, &jacobian}) std::ranges::fill(*output, unwritten);
    function({parameters, call.design, mean, slopes, jacobian});
    write_lane(mean, call.mean, lane);
    write_lane(slopes, call.slopes, lane);
    write_lane(jacobian, call.jacobian, lane);
  }
}

}  // namespace

Response with_differences(const Prior& prior, ResponseShape shape, BatchFunction function,
                          const BlackBoxOptions& options) {
  shape.parameters = prior.size();
  return std::make_shared<DifferencedResponse::Box>(
      shape, std::move(function), Steps(prior, shape.design_size(), options), options);
}

}  // namespace detail

Response black_box_response(const Prior& prior, ResponseShape shape,
                            std::function<void(const BlackBoxCall&)> function,
                            const BlackBoxOptions& options) {
  if (!function) throw InputError("the black box's function is empty");
  auto of_batch = [function = std::move(function)](const ResponseEvaluator::Call& call) {
    detail::call_for_each_lane(function, call);
  };
  return detail::with_differences(prior, shape, std::move(of_batch), options);
}

}  // namespace lindley
