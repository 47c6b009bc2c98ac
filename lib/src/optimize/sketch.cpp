#include "optimize/sketch.hpp"

#include <array>

#include "estimate/rounds.hpp"
#include "estimate/statistic.hpp"

namespace lindley::detail {
namespace {

Recipe laplace_only() {
  return plain_recipe({.proposal = RobustProposal{.scoring_steps = 1}, .inner_samples = 0});
}

Plan sketch_plan(const Problem& problem) {
  return fixed_plan(std::array<std::uint64_t, 1>{data_jump(problem) ? 2048U : 64U}, 1);
}

}  // namespace

bool data_jump(const Problem& problem) {
  return gradient_terms(problem, Form::low_variance) == Terms::design_slope;
}

Sketch::Sketch(const Problem& problem, std::uint64_t seed, Effort& effort)
    : plan_(sketch_plan(problem)),
      key_(seed, Purpose::screening),
      gradient_(problem, laplace_only(), Output::gradient, effort),
      eig_(problem, laplace_only(), Output::eig_only, effort) {}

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
