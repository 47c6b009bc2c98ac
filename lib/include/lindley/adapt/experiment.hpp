// Turns two function templates into a general experiment, with every derivative taken
// automatically:
//
//   simulate(parameters, noise, design, data)   writes the data; the noise is standard normal
//   log_likelihood(parameters, data, design)    returns their log density
//
// All arguments are spans of one scalar type, a pack or a dual. The density must be that of the
// simulated data, up to a constant. The functions are called from several threads at once.
#pragma once

#include <algorithm>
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

template <class Simulate, class LogLikelihood>
struct ExperimentFunctions {
  Simulate simulate;
  LogLikelihood log_likelihood;
};

template <class Functions, std::size_t Width>
class TemplateExperiment final : public ExperimentEvaluator {
 public:
  TemplateExperiment(const Shape& shape, const Functions& functions)
      : shape_(shape), functions_(functions) {}

  void simulate(const Simulation& call) override {
    if (call.velocity.empty()) {
      std::copy(call.design.begin(), call.design.end(), plain_.design.begin());
      for (const auto at : packs(call.lanes)) simulate_pack(plain_, call, at);
      return;
    }
    for_each_pass<Wide>(shape_.design, [&](Pass pass) {
      load_design(call.design, pass);
      for (const auto at : packs(call.lanes)) {
        simulate_pack(wide_, call, at);
        for (std::size_t j = 0; j < shape_.observations; ++j) {
          store_derivatives(&call.velocity[j * shape_.design], at, wide_.data[j], pass);
        }
      }
    });
  }

  void log_likelihood(const Likelihood& call) override {
    if (!call.slopes.empty()) differentiate_design(call);
    if (!call.score.empty()) differentiate_parameters(call);
    if (!call.slopes.empty() || !call.score.empty()) return;
    std::copy(call.design.begin(), call.design.end(), plain_.design.begin());
    for (const auto at : packs(call.lanes)) {
      load(plain_.parameters, call.parameters, at);
      load(plain_.data, call.data, at);
      log_likelihood_pack(plain_, call, at);
    }
  }

 private:
  using Wide = Dual<Width>;

  template <class T>
  struct Scalars {
    explicit Scalars(const Shape& shape)
        : parameters(shape.parameters),
          noise(shape.noises),
          design(shape.design),
          data(shape.observations) {}
    std::vector<T> parameters, noise, design, data;
  };

  template <class T>
  void simulate_pack(Scalars<T>& scalars, const Simulation& call, PackAt<Pack> at) const {
    using In = std::span<const T>;
    load(scalars.parameters, call.parameters, at);
    load(scalars.noise, call.noise, at);
    mark_unwritten(scalars.data);
    functions_.simulate(In(scalars.parameters), In(scalars.noise), In(scalars.design),
                        std::span<T>(scalars.data));
    for (std::size_t j = 0; j < call.data.size(); ++j) call.data[j][at] = value_of(scalars.data[j]);
  }

  /// Writes the value, and a dual's derivatives to the pass's rows of `derivatives`.
  template <class T>
  void log_likelihood_pack(const Scalars<T>& scalars, const Likelihood& call, PackAt<Pack> at,
                           Rows derivatives = {}, Pass pass = {}) const {
    using In = std::span<const T>;
    const T result =
        functions_.log_likelihood(In(scalars.parameters), In(scalars.data), In(scalars.design));
    call.log_likelihood[0][at] = value_of(result);
    if constexpr (!Constant<T>) store_derivatives(derivatives.data(), at, result, pass);
  }

  void load_design(std::span<const double> design, Pass pass) {
    std::copy(design.begin(), design.end(), wide_.design.begin());
    for (std::size_t i = 0; i < design.size(); ++i) seed(wide_.design[i], i, pass);
  }

  void differentiate_design(const Likelihood& call) {
    for_each_pass<Wide>(shape_.design, [&](Pass pass) {
      load_design(call.design, call.design_moves ? pass : Pass{});
      for (const auto at : packs(call.lanes)) {
        load(wide_.parameters, call.parameters, at);
        load(wide_.data, call.data, at);
        for (std::size_t j = 0; j < call.velocity.size() / shape_.design; ++j) {
          for (std::size_t k = 0; k < pass.count; ++k) {
            wide_.data[j].derivatives[k] = call.velocity[j * shape_.design + pass.first + k][at];
          }
        }
        log_likelihood_pack(wide_, call, at, call.slopes, pass);
      }
    });
  }

  void differentiate_parameters(const Likelihood& call) {
    load_design(call.design, Pass{});
    for_each_pass<Wide>(shape_.parameters, [&](Pass pass) {
      for (const auto at : packs(call.lanes)) {
        load_seeded(wide_.parameters, call.parameters, at, pass);
        load(wide_.data, call.data, at);
        log_likelihood_pack(wide_, call, at, call.score, pass);
      }
    });
  }

  Shape shape_;
  const Functions& functions_;
  Scalars<Pack> plain_{shape_};
  Scalars<Wide> wide_{shape_};
};

}  // namespace adapt_detail

/// Give the number of parameters as the template argument, which is a little faster, or in `shape`.
template <std::size_t Parameters = std::dynamic_extent, class Simulate, class LogLikelihood>
Experiment experiment(ExperimentShape shape, Simulate simulate, LogLikelihood log_likelihood) {
  using namespace adapt_detail;
  if (Parameters != std::dynamic_extent) shape.parameters = Parameters;
  using Functions = ExperimentFunctions<Simulate, LogLikelihood>;
  using Evaluator = TemplateExperiment<Functions, pass_width(Parameters)>;
  return std::make_shared<TemplateModel<ExperimentEvaluator, Evaluator, Functions>>(
      shape, Functions{std::move(simulate), std::move(log_likelihood)});
}

}  // namespace LINDLEY_ISA
}  // namespace lindley
