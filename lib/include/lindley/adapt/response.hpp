// Turns a function template into a mean response, with every derivative taken automatically:
//
//   auto decay = lindley::response<2>({.observations = 3}, [](auto theta, auto time, auto mean) {
//     for (std::size_t j = 0; j < mean.size(); ++j) mean[j] = theta[0] * exp(-theta[1] * time[j]);
//   });
//
// The three arguments are spans. `theta` and `mean` hold a pack or a dual; the design holds the
// same type, or double when it is not being differentiated. Work that depends on the parameters
// alone goes before the loop. The function is called from several threads at once.
#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "lindley/adapt/scratch.hpp"
#include "lindley/model.hpp"

namespace lindley {
inline namespace LINDLEY_ISA {
namespace adapt_detail {

template <class Function, std::size_t Width>
class TemplateResponse final : public ResponseEvaluator {
 public:
  TemplateResponse(const Shape& shape, const Function& function)
      : shape_(shape), function_(function) {}

  [[nodiscard]] bool has_hessian() const override { return shape_.parameters <= Width; }

  void evaluate(const Call& call) override {
    if (!call.hessian.empty()) {
      differentiate_parameters(curved_, call);
    } else if (!call.jacobian.empty()) {
      differentiate_parameters(wide_, call);
    } else if (call.slopes.empty()) {
      values_only(call);
    }
    if (call.slopes.empty()) return;
    if (shape_.slopes_per_observation() == 1) {
      differentiate_design(narrow_, call);
    } else {
      differentiate_design(wide_, call);
    }
  }

 private:
  template <class T>
  struct Scalars {
    explicit Scalars(const Shape& shape)
        : parameters(shape.parameters), design(shape.design_size()), mean(shape.observations) {}
    std::vector<T> parameters, design, mean;
  };

  template <class T, class X>
  void run(Scalars<T>& scalars, std::span<const X> design) const {
    const std::span<const T> parameters = scalars.parameters;
    const std::span<T> mean = scalars.mean;
    mark_unwritten(scalars.mean);
    if constexpr (std::invocable<const Function&, decltype(parameters), decltype(design),
                                 decltype(mean)>) {
      function_(parameters, design, mean);
    } else {  // a template with a single scalar type
      std::copy(design.begin(), design.end(), scalars.design.begin());
      function_(parameters, std::span<const T>(scalars.design), mean);
    }
  }

  void values_only(const Call call) {
    for (const auto at : packs(call.lanes)) {
      load(plain_.parameters, call.parameters, at);
      run(plain_, call.design);
      for (std::size_t j = 0; j < call.mean.size(); ++j) call.mean[j][at] = plain_.mean[j];
    }
  }

  template <class T>
  void differentiate_parameters(Scalars<T>& scalars, const Call call) const {
    const std::size_t count = shape_.parameters;
    const std::span<const T> mean = scalars.mean;
    for_each_pass<T>(count, [&scalars, call, count, mean, this](const Pass pass) {
      for (const auto at : packs(call.lanes)) {
        load_seeded(scalars.parameters, call.parameters, at, pass);
        run(scalars, call.design);
        for (std::size_t j = 0; j < mean.size(); ++j)
          store_observation(call, j, count, at, mean[j], pass);
      }
    });
  }

  // No observation sees another's own coordinates, so all of them share their directions, and one
  // pass gives the slopes of every observation.
  template <class T>
  void differentiate_design(Scalars<T>& scalars, const Call call) const {
    const std::size_t count = shape_.slopes_per_observation();
    const std::span<const T> mean = scalars.mean;
    for_each_pass<T>(count, [&scalars, call, count, mean, this](const Pass pass) {
      seed_design(scalars.design, call.design, pass);
      for (const auto at : packs(call.lanes)) {
        load(scalars.parameters, call.parameters, at);
        run(scalars, std::span<const T>(scalars.design));
        for (std::size_t j = 0; j < mean.size(); ++j) {
          call.mean[j][at] = mean[j].value;
          store_derivatives(&call.slopes[j * count], at, mean[j], pass);
        }
      }
    });
  }

  template <class T>
  void seed_design(std::vector<T>& scalars, std::span<const double> design, Pass pass) const {
    const std::size_t own = shape_.own_coordinates;
    const std::size_t first_shared = shape_.observations * own;
    std::copy(design.begin(), design.end(), scalars.begin());
    for (std::size_t k = 0; k < own; ++k) {
      for (std::size_t i = k; i < first_shared; i += own) seed(scalars[i], k, pass);
    }
    for (std::size_t i = first_shared; i < design.size(); ++i) {
      seed(scalars[i], own + i - first_shared, pass);
    }
  }

  Shape shape_;
  const Function& function_;
  Scalars<Pack> plain_{shape_};
  Scalars<Dual<1>> narrow_{shape_};
  Scalars<Dual<Width>> wide_{shape_};
  Scalars<Dual<Width, 2>> curved_{shape_};
};

}  // namespace adapt_detail

/// Give the number of parameters as the template argument, which is a little faster, or in `shape`.
template <std::size_t Parameters = std::dynamic_extent, class Function>
Response response(ResponseShape shape, Function function) {
  using namespace adapt_detail;
  if (Parameters != std::dynamic_extent) shape.parameters = Parameters;
  using Evaluator = TemplateResponse<Function, pass_width(Parameters)>;
  return std::make_shared<TemplateModel<ResponseEvaluator, Evaluator, Function>>(
      shape, std::move(function));
}

}  // namespace LINDLEY_ISA
}  // namespace lindley
