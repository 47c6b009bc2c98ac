#include "posterior/posterior.hpp"

#include <variant>

#include "lindley/error.hpp"

namespace lindley::detail {
namespace {

std::unique_ptr<Likelihood> make_likelihood(const Problem& problem, LikelihoodSettings settings) {
  if (const auto* noisy = std::get_if<Problem::NoisyResponse>(&problem.data_model())) {
    return make_response_likelihood(problem.prior(), *noisy, settings);
  }
  return make_experiment_likelihood(problem.prior(), std::get<Experiment>(problem.data_model()),
                                    settings);
}

}  // namespace

OuterBatch::OuterBatch(const Problem& problem, LikelihoodSettings settings)
    : parameter_count(problem.prior().size()),
      prior(problem.prior(), problem.focus()),
      likelihood(make_likelihood(problem, settings)),
      normals(parameter_count + likelihood->noise_count()),
      truth(parameter_count, likelihood->term_count()) {}

void OuterBatch::simulate(Likelihood::Batch new_batch, std::optional<Curvature> new_curvature) {
  batch = new_batch;
  curvature = new_curvature;
  likelihood->simulate(batch, prior.apply(true_point(), batch.lanes),
                       ConstRows(normals).subspan(parameter_count), curvature, truth);
}

Posterior::Posterior(OuterBatch& outer, std::size_t pinned)
    : outer_(outer),
      pinned_(pinned),
      largest_squared_norm_(squared_norm_limit(outer.parameter_count - pinned)),
      point_(outer.parameter_count),
      nudged_(size()),
      in_parameters_(outer.parameter_count),
      in_standard_(outer.parameter_count) {}

ConstRows Posterior::parameters_at(ConstRows point) {
  if (pinned_ == 0) return outer_.prior.apply(point, lanes());
  copy_rows(outer_.true_point().first(pinned_), point_, lanes());
  copy_rows(point, Rows(point_).subspan(pinned_), lanes());
  return outer_.prior.apply(point_, lanes());
}

// A proposal's tails visit corners that the prior all but excludes, and many a sound model breaks
// down there. If one does, the remote lanes of that batch get no weight, as if the prior ended a
// little sooner. A failure anywhere else, or at an outer sample, stands.
void Posterior::ask(ConstRows point, Row& log_likelihood, const auto& question) try {
  question(parameters_at(point));
} catch (const ModelError&) {
  RowBuffer nearer(point.begin(), point.end());
  Row penalty{};
  for (const At at : packs(lanes())) {
    const Mask remote = squared_norm(point, at) > remote_squared_norm(size());
    penalty[at] = select(remote, Pack(-infinity), 0);
    for (Row& coordinate : nearer) coordinate[at] = select(remote, 0, coordinate[at]);
  }
  if (all_finite({&penalty, 1}, lanes())) throw;
  question(parameters_at(nearer));
  add_scaled(1, {&penalty, 1}, {&log_likelihood, 1}, lanes());
}

void Posterior::expand_likelihood(ConstRows point, Curvature curvature) {
  ask(point, in_parameters_.value,
      [&](ConstRows at) { outer_.likelihood->expand(at, curvature, in_parameters_); });
}

void Posterior::evaluate(ConstRows point, Row& log_density, Rows terms) {
  ++evaluations_;
  // Outside the prior's support the model is asked about the origin, and its answer gets no weight.
  Row log_prior;
  for (const At at : packs(lanes())) {
    Pack farthest = 0;
    for (const Row& coordinate : point) farthest = max(farthest, abs(coordinate[at]));
    const Pack distance = squared_norm(point, at);
    const Mask inside = farthest <= standard_limit && distance <= largest_squared_norm_;
    log_prior[at] = select(inside, -0.5 * distance, -infinity);
    for (std::size_t i = 0; i < size(); ++i) nudged_[i][at] = select(inside, point[i][at], 0);
  }
  ask(nudged_, log_density,
      [&](ConstRows at) { outer_.likelihood->evaluate(at, log_density, terms); });
  for (const At at : packs(lanes())) log_density[at] += log_prior[at];
}

void Posterior::expand(ConstRows point, Curvature curvature, Expansion& expansion) {
  expand_likelihood(point, curvature);
  finish_expansion(point, in_parameters_, curvature, expansion);
}

void Posterior::expand_at_truth(Curvature curvature, Expansion& expansion) {
  if (outer_.curvature != curvature) {
    expand(true_point(), curvature, expansion);
    return;
  }
  parameters_at(true_point());  // the prior's chain rule is taken at the last point applied
  finish_expansion(true_point(), outer_.truth.expansion, curvature, expansion);
}

void Posterior::finish_expansion(ConstRows point, const Expansion& in_parameters,
                                 Curvature curvature, Expansion& expansion) {
  evaluations_ += 2;
  outer_.prior.pull_back(in_parameters, curvature == Curvature::frozen_newton, in_standard_,
                         lanes());
  for (const At at : packs(lanes())) {
    expansion.value[at] = in_standard_.value[at] - 0.5 * squared_norm(point, at);
    for (std::size_t i = 0; i < size(); ++i) {
      expansion.score[i][at] = in_standard_.score[pinned_ + i][at] - point[i][at];
      for (std::size_t j = 0; j <= i; ++j) {
        expansion.information[triangle_index(i, j)][at] =
            in_standard_.information[triangle_index(pinned_ + i, pinned_ + j)][at] +
            (i == j ? 1 : 0);
      }
    }
  }
  if (!outer_.likelihood->has_information()) information_by_differences(point, expansion);
}

void Posterior::information_by_differences(ConstRows point, Expansion& expansion) {
  constexpr double step = 1e-5;
  for (std::size_t j = 0; j < size(); ++j) {
    evaluations_ += 2;
    copy_rows(point, nudged_, lanes());
    for (const At at : packs(lanes())) nudged_[j][at] += step;
    expand_likelihood(nudged_, Curvature::scoring);
    outer_.prior.pull_back(in_parameters_, false, in_standard_, lanes());
    for (std::size_t i = j; i < size(); ++i) {
      for (const At at : packs(lanes())) {
        const Pack nudged_score = in_standard_.score[pinned_ + i][at] - nudged_[i][at];
        expansion.information[triangle_index(i, j)][at] =
            (expansion.score[i][at] - nudged_score) * (1 / step);
      }
    }
  }
}

}  // namespace lindley::detail
