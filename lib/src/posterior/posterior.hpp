// The unnormalised posterior of each lane's data on the standard scale:
//
//   log density(z) = log p(y | theta(z)) - |z|^2 / 2
//
// Every density in this folder leaves out the factor (2 pi)^(-size / 2), so this one integrates to
// the evidence p(y). The leading coordinates may be pinned at the truth, which gives the posterior
// of the nuisance parameters given the others.
#pragma once

#include <cstddef>
#include <optional>

#include "model/likelihood.hpp"
#include "model/prior_map.hpp"

namespace lindley::detail {

/// A batch of outer samples: parameters from the prior, and data simulated at them.
struct OuterBatch {
  OuterBatch(const Problem& problem, LikelihoodSettings settings);

  /// `normals` has a row per parameter, then one per noise.
  void simulate(Likelihood::Batch new_batch, std::optional<Curvature> new_curvature);

  [[nodiscard]] ConstRows true_point() const { return ConstRows(normals).first(parameter_count); }

  std::size_t parameter_count;
  PriorMap prior;
  std::unique_ptr<Likelihood> likelihood;
  RowBuffer normals;
  Truth truth;
  Likelihood::Batch batch;
  std::optional<Curvature> curvature;  ///< that of `truth.expansion`
};

class Posterior {
 public:
  Posterior(OuterBatch& outer, std::size_t pinned);

  /// The number of free coordinates, which is the size of all points below.
  [[nodiscard]] std::size_t size() const { return point_.size() - pinned_; }
  [[nodiscard]] std::size_t lanes() const { return outer_.batch.lanes; }
  [[nodiscard]] const OuterBatch& outer() const { return outer_; }
  [[nodiscard]] ConstRows true_point() const { return outer_.true_point().subspan(pinned_); }

  /// Model evaluations so far, per lane, with a Jacobian as two.
  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

  /// `terms` are the likelihood's, and may be empty.
  void evaluate(ConstRows point, Row& log_density, Rows terms);
  void expand(ConstRows point, Curvature curvature, Expansion& expansion);
  void expand_at_truth(Curvature curvature, Expansion& expansion);

 private:
  ConstRows parameters_at(ConstRows point);
  /// Calls `question` with the parameters at `point`. It writes `log_likelihood`.
  void ask(ConstRows point, Row& log_likelihood, const auto& question);
  void expand_likelihood(ConstRows point, Curvature curvature);
  void finish_expansion(ConstRows point, const Expansion& in_parameters, Curvature curvature,
                        Expansion& expansion);
  void information_by_differences(ConstRows point, Expansion& expansion);

  OuterBatch& outer_;
  std::size_t pinned_;
  double largest_squared_norm_;
  std::size_t evaluations_ = 0;
  RowBuffer point_;
  RowBuffer nudged_;
  Expansion in_parameters_;
  Expansion in_standard_;
};

}  // namespace lindley::detail
