// The inner half of the nested expectation: F(M), the estimate for one outer sample from M inner
// samples. Output 0 is the information gain, and the statistic's outputs follow.
//
// With l the unnormalised log posterior and w the importance weights, the gain has two forms:
//
//   log ratio      log p(y | truth) - log mean w
//   low variance   H(prior) - H(posterior) = size / 2 + E_w l - log mean w
//
// For the Laplace approximation itself the second is log det C, with C C' its precision.
#pragma once

#include <cstdint>
#include <memory>

#include "estimate/proposal.hpp"
#include "estimate/ridge.hpp"
#include "estimate/statistic.hpp"
#include "estimate/weighted_sums.hpp"
#include "random/inner_points.hpp"

namespace lindley::detail {

/// All that F needs to know of some inner samples.
struct InnerSums {
  WeightedSums posterior;
  WeightedSums laplace;
};

class InnerProblem {
 public:
  InnerProblem(const Problem& problem, const Recipe& recipe, Output output, OuterBatch& outer,
               std::size_t pinned);
  InnerProblem(const InnerProblem&) = delete;
  InnerProblem& operator=(const InnerProblem&) = delete;

  [[nodiscard]] std::size_t evaluations() const { return posterior_.evaluations(); }
  [[nodiscard]] InnerSums make_sums() const;

  /// Adapts to a new outer batch.
  void prepare(bool will_sample);

  /// Replaces `sums` by those of a run of inner samples.
  void sample(const InnerRun& run, InnerSums& sums);
  void merge(const InnerSums& from, InnerSums& into) const;
  void fold(InnerSums& sums, std::size_t period, std::size_t replicas) const;

  /// Adds `factor` F(0).
  void add_laplace_value(double factor, Rows out);

  /// Adds `factor` (F(M) - F(0)). Where no sample has any weight, F(M) is defined as F(0): the
  /// levels telescope whatever is chosen there, as long as all choose alike.
  void add_remainder(const InnerSums& sums, double factor, Rows out);

 private:
  void add_laplace_features(InnerSums& sums, const Row& log_proposal);
  void subtract_control(const WeightedSums& sums, Rows out);

  bool controlled_;
  int scoring_steps_;  ///< negative if no Laplace approximation is needed
  Posterior posterior_;
  ModeFinder finder_;
  RidgeFinder ridge_finder_;
  Gaussian laplace_;
  std::unique_ptr<Sampler> sampler_;
  std::unique_ptr<Statistic> statistic_;
  InnerPoints points_;
  RowBuffer point_;
  Means features_;          ///< l, then the statistic's: of one sample, or their means
  Means laplace_features_;  ///< u, then u u'
  RowBuffer remainder_;
};

/// The curvature that the simulation should expand with, if any.
std::optional<Curvature> curvature_at_truth(const Recipe& recipe);

}  // namespace lindley::detail
