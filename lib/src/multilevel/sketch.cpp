#include "multilevel/sketch.hpp"

#include <array>

#include "multilevel/rounds.hpp"

namespace lindley::detail {
namespace {

Recipe sketch_recipe(const Problem& problem) {
  return plain_recipe({.proposal = RobustProposal{.scoring_steps = 1},
                       .inner_samples = Criterion::of(problem).sketch_inner_samples()});
}

// Sobol points do little for the score form.
Plan sketch_plan(const Problem& problem) {
  return fixed_plan(std::array<std::uint64_t, 1>{has_score_gradient(problem) ? 2048U : 64U}, 1);
}

}  // namespace

Sketch::Sketch(const Problem& problem, std::uint64_t seed, Effort& effort)
    : plan_(sketch_plan(problem)),
      key_(seed, Purpose::screening),
      gradient_(problem, sketch_recipe(problem), Output::gradient, effort),
      eig_(problem, sketch_recipe(problem), Output::value, effort) {}

std::vector<Estimate> Sketch::operator()(std::span<const Design> designs, Output output) {
  std::vector<Estimate> estimates =
      estimate_each(output == Output::gradient ? gradient_ : eig_, designs, plan_, key_);
  for (Estimate& estimate : estimates) {
    estimate.eig_se = 0;
    estimate.gradient_se.assign(estimate.gradient.size(), 0);
  }
  return estimates;
}

std::vector<Estimate> estimate_each(Engine& engine, std::span<const Design> designs,
                                    const Plan& plan, Key key) {
  std::vector<Job> jobs;
  jobs.reserve(designs.size());
  for (const Design& design : designs) jobs.push_back({design, &plan, key});
  std::vector<Estimate> estimates;
  for (const Tallies& tallies : engine.run(jobs))
    estimates.push_back(to_estimate(combine(plan, tallies)));
  return estimates;
}

}  // namespace lindley::detail
