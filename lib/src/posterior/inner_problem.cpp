#include "posterior/inner_problem.hpp"

#include <variant>

namespace lindley::detail {
namespace {

int scoring_steps(const InnerRecipe& recipe) {
  if (const auto* robust = std::get_if<RobustProposal>(&recipe.method.proposal)) {
    return robust->scoring_steps.value();
  }
  return recipe.uses_laplace_control() ? 3 : -1;
}

std::unique_ptr<Sampler> make_sampler(const InnerRecipe& recipe, Posterior& posterior,
                                      const Gaussian& laplace) {
  const Proposal& proposal = recipe.method.proposal;
  if (const auto* robust = std::get_if<RobustProposal>(&proposal)) {
    if (robust->prior_share == 1) return make_prior_sampler(posterior);
    return make_mixture_sampler(posterior, laplace, *robust, recipe.mode_starts);
  }
  if (const auto* custom = std::get_if<CustomProposal>(&proposal)) {
    return make_custom_sampler(posterior, *custom);
  }
  if (std::holds_alternative<LaplaceProposal>(proposal)) return make_newton_sampler(posterior);
  return make_prior_sampler(posterior);
}

}  // namespace

std::optional<Curvature> curvature_at_truth(const InnerRecipe& recipe) {
  if (std::holds_alternative<LaplaceProposal>(recipe.method.proposal))
    return Curvature::frozen_newton;
  if (scoring_steps(recipe) >= 0) return Curvature::scoring;
  return std::nullopt;
}

InnerProblem::InnerProblem(const InnerRecipe& recipe, OuterBatch& outer, std::size_t pinned,
                           const MakeStatistic& make_statistic)
    : controlled_(recipe.uses_laplace_control()),
      scoring_steps_(scoring_steps(recipe)),
      posterior_(outer, pinned),
      finder_(posterior_),
      ridge_finder_(posterior_),
      laplace_(posterior_.size()),
      sampler_(make_sampler(recipe, posterior_, laplace_)),
      statistic_(make_statistic(posterior_)),
      points_(posterior_.size(), sampler_->uniform_count(), recipe.uses_even_points()),
      point_(posterior_.size()),
      features_(1 + statistic_->feature_count()),
      laplace_features_(controlled_ ? posterior_.size() + triangle_size(posterior_.size()) : 0) {}

InnerSums InnerProblem::make_sums() const {
  return {WeightedSums(features_.features.size()), WeightedSums(laplace_features_.features.size())};
}

void InnerProblem::prepare(bool will_sample) {
  if (scoring_steps_ >= 0) finder_.fit_from_truth(scoring_steps_, laplace_);
  if (controlled_) statistic_->linearise(laplace_);
  if (!will_sample) return;
  if (scoring_steps_ >= 0) ridge_finder_.bend(laplace_);
  sampler_->fit();
}

void InnerProblem::sample(const InnerRun& run, InnerSums& sums) {
  points_.start(run);
  sums.posterior.clear();
  sums.laplace.clear();
  const Rows features = features_.features;
  Row log_proposal;
  Row log_weight;
  for (std::uint64_t drawn = 0; drawn < run.length; ++drawn) {
    points_.next();
    copy_rows(points_.normals(), point_, posterior_.lanes());
    sampler_->place(points_.uniforms(), point_, log_proposal);
    statistic_->observe(point_, features[0], features.subspan(1));
    for (const At at : packs(posterior_.lanes()))
      log_weight[at] = features[0][at] - log_proposal[at];
    sums.posterior.add(log_weight, features, posterior_.lanes());
    if (controlled_) add_laplace_features(sums, log_proposal);
  }
}

void InnerProblem::add_laplace_features(InnerSums& sums, const Row& log_proposal) {
  const Rows white = Rows(laplace_features_.features).first(point_.size());
  const Rows products = Rows(laplace_features_.features).subspan(point_.size());
  Row log_weight;
  for (const At at : packs(posterior_.lanes())) {
    laplace_.whiten(point_, white, at);
    log_weight[at] = laplace_.log_density(white, at) - log_proposal[at];
    for (std::size_t i = 0; i < white.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        products[triangle_index(i, j)][at] = white[i][at] * white[j][at];
      }
    }
  }
  sums.laplace.add(log_weight, laplace_features_.features, posterior_.lanes());
}

void InnerProblem::merge(const InnerSums& from, InnerSums& into) const {
  into.posterior.merge(from.posterior, posterior_.lanes());
  if (controlled_) into.laplace.merge(from.laplace, posterior_.lanes());
}

void InnerProblem::fold(InnerSums& sums, std::size_t period, std::size_t replicas) const {
  sums.posterior.fold(period, replicas);
  if (controlled_) sums.laplace.fold(period, replicas);
}

void InnerProblem::add_laplace_value(double factor, Rows out) {
  if (controlled_) statistic_->add_linearised(nullptr, factor, out);
}

void InnerProblem::add_remainder(const InnerSums& sums, double factor, Rows out) {
  const std::size_t lanes = posterior_.lanes();
  remainder_.resize(out.size());
  const Rows remainder = remainder_;
  const ConstRows means = features_.features;
  sums.posterior.normalise(features_, lanes);

  fill_rows(remainder, 0, lanes);
  statistic_->add_exact({means.subspan(1), means[0], features_.log_mean_weight}, remainder);
  if (controlled_) subtract_control(sums.laplace, remainder);

  for_each_tile(out.size(), lanes, [=, &sums](std::size_t first, std::size_t end, At at) {
    const Mask defined = sums.posterior.has_weight(at);
    for (std::size_t k = first; k < end; ++k)
      out[k][at] += select(defined, factor * remainder[k][at], 0);
  });
}

void InnerProblem::subtract_control(const WeightedSums& sums, Rows out) {
  sums.normalise(laplace_features_, posterior_.lanes());
  Row log_density;
  const Rows mean = Rows(laplace_features_.features).first(point_.size());
  const Rows second = Rows(laplace_features_.features).subspan(point_.size());
  for (const At at : packs(posterior_.lanes())) {
    Pack mean_log_density = laplace_.precision.log_determinant[at];
    for (std::size_t i = 0; i < mean.size(); ++i) {
      mean_log_density -= 0.5 * second[triangle_index(i, i)][at];
      for (std::size_t j = 0; j <= i; ++j) {
        second[triangle_index(i, j)][at] -= mean[i][at] * mean[j][at];
      }
    }
    log_density[at] = mean_log_density;
  }
  const WhiteMoments moments{mean, second, log_density, laplace_features_.log_mean_weight};
  statistic_->add_linearised(&moments, -1, out);
}

}  // namespace lindley::detail
