// Parts for an evaluator of your own (see model.hpp), for when a model's structure allows something
// quicker than `response` makes of a function template.
#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "lindley/adapt/scratch.hpp"
#include "lindley/model.hpp"

namespace lindley {
inline namespace LINDLEY_ISA {

/// A model that keeps `definition`, and gives each thread an `Evaluator(shape, definition)`. That
/// implements `Seam`, such as ResponseEvaluator, and may keep a reference to the definition.
template <class Seam, class Evaluator, class Definition>
std::shared_ptr<const Model<Seam>> model_with_evaluator(const typename Seam::Shape& shape,
                                                        Definition definition) {
  return std::make_shared<adapt_detail::TemplateModel<Seam, Evaluator, Definition>>(
      shape, std::move(definition));
}

/// The dual that suits so many parameters, or any number for std::dynamic_extent. That of second
/// order gives a Hessian only if its `directions` cover them all.
template <std::size_t Parameters, int Order = 1>
using DualFor = Dual<adapt_detail::pass_width(Parameters), Order>;

/// Answers a call with means of type T: a Pack, or a dual for the derivatives in the parameters.
/// For each pack of lanes it fills `parameters`, which must have the call's size, and calls
/// `body(at, store)`, where `store(j, mean)` writes observation j. A dual with fewer directions
/// than there are parameters visits each pack several times.
template <class T>
void evaluate_packs(const ResponseEvaluator::Call& call, std::vector<T>& parameters,
                    const auto& body) {
  using namespace adapt_detail;
  const std::size_t count = parameters.size();
  const auto take = [&](const Pass pass) {
    for (const auto at : packs(call.lanes)) {
      if constexpr (std::is_same_v<T, Pack>) {
        load(parameters, call.parameters, at);
      } else {
        load_seeded(parameters, call.parameters, at, pass);
      }
      // Copies, which the compiler need not read again after every store.
      body(
          at, [ call, count, at, pass ](std::size_t j, const T& mean) __attribute__((
                  always_inline)) { store_observation(call, j, count, at, mean, pass); });
    }
  };
  if constexpr (std::is_same_v<T, Pack>) {
    take({});
  } else {
    for_each_pass<T>(count, take);
  }
}

}  // namespace LINDLEY_ISA
}  // namespace lindley
