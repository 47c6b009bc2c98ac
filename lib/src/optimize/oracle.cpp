#include "optimize/oracle.hpp"

#include <array>
#include <utility>

#include "estimate/pilot.hpp"
#include "estimate/statistic.hpp"

namespace lindley::detail {
namespace {

Recipe sketch_recipe() {
  return plain_recipe({.proposal = RobustProposal{.scoring_steps = 1}, .inner_samples = 0});
}

}  // namespace

Oracle::Oracle(const Problem& problem, Method method, std::uint64_t seed, Effort& effort)
    : problem_(problem),
      method_(std::move(method)),
      seed_(seed),
      effort_(effort),
      sketch_gradient_(problem, sketch_recipe(), Output::gradient, effort),
      sketch_eig_(problem, sketch_recipe(), Output::eig_only, effort) {}

Oracle::~Oracle() = default;

void Oracle::tune(std::span<const double> design) {
  const Recipe recipe = run_pilot(problem_, design, method_, Output::gradient,
                                  Key(seed_, Purpose::pilot).child(calls_++), effort_);
  gradient_ = std::make_unique<Engine>(problem_, recipe, Output::gradient, effort_);
  eig_ = std::make_unique<Engine>(problem_, recipe, Output::eig_only, effort_);
}

std::vector<Estimate> Oracle::gradients(std::span<const Design> designs, std::uint64_t samples) {
  constexpr std::size_t scrambles = 4;
  const Key key = Key(seed_, Purpose::ascent).child(calls_++);
  return run(*gradient_, designs, draw_plan(recipe(), samples, scrambles, key), key);
}

Replicates Oracle::contest(std::span<const Design> designs) {
  std::vector<Contender> contenders;
  for (const Design& design : designs) contenders.push_back({eig_.get(), design});
  return {std::move(contenders), Key(seed_, Purpose::comparison).child(calls_++)};
}

std::vector<Estimate> Oracle::sketch(std::span<const Design> designs, Output output) {
  // Sobol points do little for data that jump.
  const bool jumps = gradient_terms(problem_, Form::low_variance) == Terms::design_slope;
  const std::array<std::uint64_t, 1> points{jumps ? 2048U : 64U};
  std::vector<Estimate> estimates =
      run(output == Output::gradient ? sketch_gradient_ : sketch_eig_, designs,
          fixed_plan(points, 1), {seed_, Purpose::screening});
  for (Estimate& estimate : estimates) estimate.gradient_se.assign(estimate.gradient.size(), 0);
  return estimates;
}

std::vector<Estimate> Oracle::run(Engine& engine, std::span<const Design> designs, const Plan& plan,
                                  Key key) {
  std::vector<Job> jobs;
  for (const Design& design : designs) jobs.push_back({design, &plan, key});
  std::vector<Estimate> estimates;
  for (const Tallies& tallies : engine.run(jobs))
    estimates.push_back(to_estimate(combine(plan, tallies)));
  return estimates;
}

}  // namespace lindley::detail
