// The inner half of the nested expectation: F(M), the estimate for one outer sample from M inner
// samples. Its outputs are those of a statistic.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "posterior/proposal.hpp"
#include "posterior/ridge.hpp"
#include "posterior/statistic.hpp"
#include "posterior/weighted_sums.hpp"
#include "random/inner_points.hpp"

namespace lindley::detail {

/// All that F needs to know of some inner samples.
struct InnerSums {
  WeightedSums posterior;
  WeightedSums laplace;
};

class InnerProblem {
 public:
  using MakeStatistic = std::function<std::unique_ptr<Statistic>(Posterior&)>;

  InnerProblem(const InnerRecipe& recipe, OuterBatch& outer, std::size_t pinned,
               const MakeStatistic& make_statistic);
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
std::optional<Curvature> curvature_at_truth(const InnerRecipe& recipe);

}  // namespace lindley::detail
