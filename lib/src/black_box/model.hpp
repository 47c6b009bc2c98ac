// What black-box responses and experiments share.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <utility>

#include "black_box/steps.hpp"
#include "lindley/black_box.hpp"
#include "parallel/stack.hpp"

namespace lindley::detail {

/// The opposite of `read_lane`.
inline void write_lane(std::span<const double> values, Rows rows, std::size_t lane) {
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i][lane] = values[i];
}

/// One for the whole process, since several models may wrap the same global state.
inline std::mutex black_box_mutex;

/// The user's `Code` and how to call it. Each `Evaluator` is made from this model.
template <class Evaluator, class Seam, class Code>
class BlackBox final : public Model<Seam> {
 public:
  BlackBox(typename Seam::Shape sizes, Code functions, Steps lengths, BlackBoxOptions settings)
      : code(std::move(functions)),
        steps(std::move(lengths)),
        options(std::move(settings)),
        shape_(sizes),
        stack_bytes_(checked_stack_bytes("stack_bytes", options.stack_bytes)) {}

  [[nodiscard]] typename Seam::Shape shape() const override { return shape_; }
  [[nodiscard]] std::unique_ptr<Seam> evaluator() const override {
    return std::make_unique<Evaluator>(*this);
  }

  /// Whatever calls the code does so within this, which gives it its turn and its stack.
  void run(const auto& work) const {
    const auto turn =
        options.one_at_a_time ? std::unique_lock(black_box_mutex) : std::unique_lock<std::mutex>();
    with_stack(stack_bytes_, std::cref(work));
  }

  const Code code;
  const Steps steps;
  const BlackBoxOptions options;

 private:
  typename Seam::Shape shape_;
  std::size_t stack_bytes_;
};

}  // namespace lindley::detail
