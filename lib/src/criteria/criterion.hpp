// What a design is good for: the mean, over the data that it may give, of a function of posterior
// means. A Problem carries one, by default the information gain. The estimator, the search, the
// windows and checkpoints know it only through this class.
//
// Its value is a gain: zero for an experiment that tells nothing, and of a scale on which 0.001 is
// barely worth having. Results report it as `eig`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include "lindley/problem.hpp"
#include "posterior/inner_recipe.hpp"
#include "posterior/statistic.hpp"

namespace lindley::detail {

enum class Output { value, gradient };  ///< the second is the value too

class Criterion {
 public:
  virtual ~Criterion() = default;

  static const Criterion& of(const Problem& problem);
  static Problem given_to(Problem problem, std::shared_ptr<const Criterion> criterion) {
    problem.criterion_ = std::move(criterion);
    return problem;
  }

  /// The statistic's outputs: the value, then the gradient if it is wanted.
  [[nodiscard]] virtual std::size_t output_count(const Problem& problem, Output output) const {
    return 1 + (output == Output::gradient ? problem.design_size() : 0);
  }
  /// What the gradient needs of the likelihood.
  [[nodiscard]] virtual Terms gradient_terms(const Problem& problem, Form form) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Statistic> statistic(const Problem& problem,
                                                             const InnerRecipe& recipe,
                                                             Output output,
                                                             Posterior& posterior) const = 0;

  /// If not zero, the same statistic with so many parameters pinned at the truth is taken off.
  [[nodiscard]] virtual std::size_t pinned(const Problem& /*problem*/) const { return 0; }
  /// For the sketch that a search explores. Zero takes the linearised twin alone.
  [[nodiscard]] virtual std::uint64_t sketch_inner_samples() const { return 32; }
};

/// Data that jump as the design moves, such as counts, rule out slopes along a path. The gradient
/// then has the score form, which is noisy and wants a baseline.
inline bool has_score_gradient(const Problem& problem, Form form = Form::low_variance) {
  return Criterion::of(problem).gradient_terms(problem, form) == Terms::design_slope;
}

}  // namespace lindley::detail
