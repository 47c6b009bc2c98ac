#include "optimize/oracle.hpp"

#include <utility>

#include "multilevel/pilot.hpp"

namespace lindley::detail {

Oracle::Oracle(const Problem& problem, Method method, std::uint64_t seed, Effort& effort)
    : problem_(problem),
      method_(std::move(method)),
      seed_(seed),
      effort_(effort),
      sketch_(problem, seed, effort) {}

void Oracle::tune(std::span<const double> design) {
  const Recipe recipe = run_pilot(problem_, design, method_, Output::gradient,
                                  Key(seed_, Purpose::pilot).child(calls_++), effort_);
  gradient_ = std::make_unique<Engine>(problem_, recipe, Output::gradient, effort_);
  eig_ = std::make_unique<Engine>(problem_, recipe, Output::value, effort_);
}

std::vector<Estimate> Oracle::gradients(std::span<const Design> designs, std::uint64_t samples) {
  constexpr std::size_t scrambles = 4;
  const Key key = Key(seed_, Purpose::ascent).child(calls_++);
  return estimate_each(*gradient_, designs, draw_plan(recipe(), samples, scrambles, key), key);
}

Replicates Oracle::contest(std::span<const Design> designs) {
  std::vector<Contender> contenders;
  for (const Design& design : designs)
    contenders.push_back({.engine = eig_.get(), .design = design});
  return {std::move(contenders), Key(seed_, Purpose::comparison).child(calls_++)};
}

}  // namespace lindley::detail
