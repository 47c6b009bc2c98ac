#include "multilevel/rough.hpp"

#include <chrono>

#include "support/interruption.hpp"

namespace lindley::detail {

std::optional<Outcome> rough_estimate(const Problem& problem, std::span<const double> design,
                                      Output output, std::uint64_t seed, Effort& effort) {
  constexpr std::chrono::milliseconds moment{150};
  const InterruptionScope scope({.deadline = std::chrono::steady_clock::now() + moment});
  Engine engine(problem, plain_recipe({}), output, effort);
  std::optional<Outcome> outcome;
  finishes([&] {
    for (const std::uint64_t samples : {32, 256, 2048}) {
      Rounds rounds(engine, design, {.samples = samples}, {seed, Purpose::estimate});
      rounds.advance();
      outcome = rounds.outcome();
    }
  });
  if (outcome) {
    outcome->warnings = {{Warning::Kind::few_samples,
                          "the run was interrupted before it had an estimate, so this one is "
                          "rough, and may be off by more than its standard error"}};
  }
  return outcome;
}

}  // namespace lindley::detail
