// Turns three function templates into a system for `ode_response`, with every derivative taken
// automatically:
//
//   initial(parameters, state)               writes the state at t = 0, which starts as zeros
//   rates(time, state, parameters, rates)    writes d state / dt
//   observe(time, state, parameters)         returns the mean of an observation
//
// The time is one scalar and the rest are spans of the same type, a pack or a dual. The functions
// are called from several threads at once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "lindley/adapt/scratch.hpp"
#include "lindley/ode.hpp"

namespace lindley {
inline namespace LINDLEY_ISA {
namespace adapt_detail {

template <class Initial, class Rates, class Observe>
struct OdeFunctions {
  Initial initial;
  Rates rates;
  Observe observe;
};

template <class Functions, std::size_t Width>
class TemplateOde final : public OdeEvaluator {
 public:
  TemplateOde(const Shape& shape, const Functions& functions)
      : shape_(shape), functions_(functions) {}

  void prepare(ConstRows parameters, std::size_t lanes) override {
    parameters_ = parameters;
    lanes_ = lanes;
  }

  void initial(Tangents tangents, Rows state) override {
    run(tangents, 0, {}, state, shape_.states,
        [this](auto /*time*/, auto /*state*/, auto theta, auto out) {
          std::fill(out.begin(), out.end(), 0);
          functions_.initial(theta, out);
        });
  }

  void rates(Tangents tangents, double time, ConstRows state, Rows rates) override {
    run(tangents, time, state, rates, shape_.states, functions_.rates);
  }

  void observe(Tangents tangents, double time, ConstRows state, Rows observation) override {
    run(tangents, time, state, observation, 1,
        [this](auto t, auto x, auto theta, auto out) { out[0] = functions_.observe(t, x, theta); });
  }

 private:
  template <class T>
  struct Scalars {
    explicit Scalars(const Shape& shape)
        : parameters(shape.parameters), state(shape.states), outputs(shape.states) {}
    std::vector<T> parameters, state, outputs;

    void call(const auto& function, const T& time, std::size_t count) {
      mark_unwritten(outputs);
      function(time, std::span<const T>(state), std::span<const T>(parameters),
               std::span(outputs).first(count));
    }
  };

  /// `function` has `count` outputs.
  void run(Tangents tangents, double time, ConstRows state, Rows out, std::size_t count,
           const auto& function) {
    const ConstRows values = state.first(std::min(state.size(), shape_.states));
    for (const auto at : packs(lanes_)) {
      if (tangents == Tangents::none) {
        load(plain_.parameters, parameters_, at);
        load(plain_.state, values, at);
        plain_.call(function, time, count);
        for (std::size_t i = 0; i < count; ++i) out[i][at] = plain_.outputs[i];
        continue;
      }
      for_each_pass<Wide>(out.size() / count - 1, [&](Pass pass) {
        load_seeded(wide_.parameters, parameters_, at,
                    tangents == Tangents::parameters ? pass : Pass{});
        load(wide_.state, values, at);
        for_each_tangent(values.size(), pass, [&](std::size_t i, std::size_t k, std::size_t row) {
          wide_.state[i].derivatives[k] = state[row][at];
        });
        Wide now = time;
        now.derivatives[0] = tangents == Tangents::time ? 1 : 0;
        wide_.call(function, now, count);
        for (std::size_t i = 0; i < count; ++i) out[i][at] = wide_.outputs[i].value;
        for_each_tangent(count, pass, [&](std::size_t i, std::size_t k, std::size_t row) {
          out[row][at] = wide_.outputs[i].derivatives[k];
        });
      });
    }
  }

  /// Calls `body` with each of `count` entries, each direction of the pass, and that tangent's row.
  static void for_each_tangent(std::size_t count, Pass pass, const auto& body) {
    for (std::size_t k = 0; k < pass.count; ++k) {
      for (std::size_t i = 0; i < count; ++i) body(i, k, (1 + pass.first + k) * count + i);
    }
  }

  using Wide = Dual<Width>;

  Shape shape_;
  const Functions& functions_;
  ConstRows parameters_;
  std::size_t lanes_ = 0;
  Scalars<Pack> plain_{shape_};
  Scalars<Wide> wide_{shape_};
};

}  // namespace adapt_detail

/// Give the number of parameters as the template argument, which is a little faster, or in `shape`.
template <std::size_t Parameters = std::dynamic_extent, class Initial, class Rates, class Observe>
OdeSystem ode_system(OdeShape shape, Initial initial, Rates rates, Observe observe) {
  using namespace adapt_detail;
  if (Parameters != std::dynamic_extent) shape.parameters = Parameters;
  using Functions = OdeFunctions<Initial, Rates, Observe>;
  using Evaluator = TemplateOde<Functions, pass_width(Parameters)>;
  return std::make_shared<TemplateModel<OdeEvaluator, Evaluator, Functions>>(
      shape, Functions{std::move(initial), std::move(rates), std::move(observe)});
}

}  // namespace LINDLEY_ISA
}  // namespace lindley
