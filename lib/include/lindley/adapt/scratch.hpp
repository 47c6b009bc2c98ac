// What the template adapters share: moving numbers between rows and the scalars that a user's
// template sees. Not part of the public interface.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "lindley/model.hpp"
#include "lindley/simd/dual.hpp"

namespace lindley {
inline namespace LINDLEY_ISA {
namespace adapt_detail {

/// Directions per forward pass: at most four, beyond which a Dual outgrows the registers, and
/// spread evenly over the passes if the number of parameters is known.
constexpr std::size_t pass_width(std::size_t parameters) {
  constexpr std::size_t widest = 4;
  if (parameters == std::dynamic_extent) return widest;
  const std::size_t passes = (parameters + widest - 1) / widest;
  return (parameters + passes - 1) / passes;
}

/// The directions `first` to `first + count - 1` of a derivative, taken in one forward pass.
struct Pass {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// Covers `directions` with passes of the scalar type T.
template <class T>
void for_each_pass(std::size_t directions, const auto& body) {
  for (std::size_t first = 0; first < directions; first += T::directions) {
    body(Pass{first, std::min(T::directions, directions - first)});
  }
}

/// Makes `x` the variable of `direction`, if the pass holds that direction.
template <class T>
LINDLEY_INLINE void seed(T& x, std::size_t direction, Pass pass) {
  if (direction >= pass.first && direction < pass.first + pass.count) {
    x.derivatives[direction - pass.first] = 1;
  }
}

/// Reads a pack of each row as a constant.
template <class T>
LINDLEY_INLINE void load(std::vector<T>& scalars, ConstRows rows, PackAt<Pack> at) {
  for (std::size_t i = 0; i < rows.size(); ++i) scalars[i] = T(rows[i][at]);
}

/// Reads a pack of each row as a variable: row i has direction i.
template <class T>
LINDLEY_INLINE void load_seeded(std::vector<T>& scalars, ConstRows rows, PackAt<Pack> at,
                                Pass pass) {
  load(scalars, rows, at);
  for (std::size_t k = 0; k < pass.count; ++k) scalars[pass.first + k].derivatives[k] = 1;
}

LINDLEY_INLINE void mark_unwritten(std::vector<Pack>& outputs) {
  for (Pack& output : outputs) output = unwritten;
}
template <std::size_t N, int Order>
LINDLEY_INLINE void mark_unwritten(std::vector<Dual<N, Order>>& outputs) {
  for (auto& output : outputs) output.value = unwritten;
}

/// Writes the pass's derivatives of `x` to their places among the rows that start at `rows`.
template <class T>
LINDLEY_INLINE void store_derivatives(Row* rows, PackAt<Pack> at, const T& x, Pass pass) {
#pragma GCC unroll 4
  for (std::size_t k = 0; k < T::directions; ++k) {
    if (k < pass.count) rows[pass.first + k][at] = x.derivatives[k];
  }
}

/// Writes observation j of a call on `count` parameters: its mean, and the derivatives that T has.
template <class T>
LINDLEY_INLINE void store_observation(const ResponseEvaluator::Call& call, std::size_t j,
                                      std::size_t count, PackAt<Pack> at, const T& mean,
                                      Pass pass) {
  call.mean[j][at] = value_of(mean);
  if constexpr (!std::is_same_v<T, Pack>) {
    store_derivatives(&call.jacobian[j * count], at, mean, pass);
    const std::size_t entries = triangle_size(count);
#pragma GCC unroll 16
    for (std::size_t k = T::directions; k < T::size; ++k) {
      const std::size_t entry = k - T::directions;
      if (entry < entries) call.hessian[j * entries + entry][at] = mean.derivatives[k];
    }
  }
}

/// A model whose evaluators each hold a reference to its `Definition`.
template <class Seam, class Evaluator, class Definition>
class TemplateModel final : public Model<Seam> {
 public:
  TemplateModel(typename Seam::Shape shape, Definition definition)
      : shape_(shape), definition_(std::move(definition)) {}

  [[nodiscard]] typename Seam::Shape shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<Seam> evaluator() const override {
    return std::make_unique<Evaluator>(shape_, definition_);
  }

 private:
  typename Seam::Shape shape_;
  Definition definition_;
};

}  // namespace adapt_detail
}  // namespace LINDLEY_ISA
}  // namespace lindley
