#include "estimate/rounds.hpp"

#include <algorithm>
#include <cmath>

#include "estimate/level_history.hpp"
#include "support/require.hpp"

namespace lindley::detail {
namespace {

constexpr std::size_t scrambles = 16;
constexpr double first_round = 2048;

/// The mean of several rounds, each weighted by its size.
class Pool {
 public:
  void add(const Moments& round, double samples) {
    sums_.mean.resize(round.mean.size());
    sums_.variance.resize(round.mean.size());
    for (std::size_t k = 0; k < round.mean.size(); ++k) {
      sums_.mean[k] += samples * round.mean[k];
      sums_.variance[k] += samples * samples * round.variance[k];
    }
    samples_ += samples;
  }

  [[nodiscard]] double samples() const { return samples_; }
  [[nodiscard]] std::size_t outputs() const { return sums_.mean.size(); }
  [[nodiscard]] double mean(std::size_t k) const { return sums_.mean[k] / samples_; }
  [[nodiscard]] double se(std::size_t k) const {
    return standard_error(mean(k), sums_.variance[k] / (samples_ * samples_));
  }

 private:
  Moments sums_;
  double samples_ = 0;
};

/// The samples that the whole run will take, as far as can be told now.
double forecast(const Pool& pool, const LevelHistory& history, const Target& target) {
  if (target.samples) return static_cast<double>(*target.samples);
  if (pool.samples() == 0) return first_round;
  const auto to_reach = [&](double tolerance, double affordable) {
    const double excess = std::pow(pool.se(0) / tolerance, 2);
    const double total = std::min(pool.samples() * excess * 1.1 + first_round / 2, affordable);
    return excess > 1 && total >= pool.samples() + first_round / 2 ? total : pool.samples();
  };
  const double per_sample = history.evaluations() / pool.samples();
  return std::max(to_reach(target.tolerance, evaluation_limit(target.tolerance) / per_sample),
                  to_reach(target.wish, target.budget_for_wish / per_sample));
}

double next_round(const Pool& pool, const LevelHistory& history, const Target& target,
                  const Recipe& recipe) {
  // Rounds of about a million inner samples keep the callback prompt.
  const double largest_round =
      std::clamp(0x1p20 / static_cast<double>(recipe.rung(0).inner_samples), first_round, 0x1p16);
  const double left = forecast(pool, history, target) - pool.samples();
  // A forecast from few samples is rough, and a last round must not be too small for its own error.
  const double most =
      target.samples ? largest_round : std::min(largest_round, first_round + 8 * pool.samples());
  return left > 0 ? std::ceil(left / std::ceil(left / most)) : 0;
}

}  // namespace

double evaluation_limit(double tolerance) {
  return 6e7 * std::max(1.0, std::pow(1e-3 / tolerance, 2));
}

Warning missed_tolerance(double se, double tolerance) {
  return {Warning::Kind::tolerance_missed, "the run ended with a standard error of " + text(se, 4) +
                                               ", above the tolerance of " + text(tolerance)};
}

double standard_error(double mean, double variance) {
  return std::max(std::sqrt(variance), 1e-9 * std::abs(mean));
}

Estimate to_estimate(const Moments& moments) {
  Estimate estimate{moments.mean[0], standard_error(moments.mean[0], moments.variance[0]), {}, {}};
  for (std::size_t k = 1; k < moments.mean.size(); ++k) {
    estimate.gradient.push_back(moments.mean[k]);
    estimate.gradient_se.push_back(standard_error(moments.mean[k], moments.variance[k]));
  }
  return estimate;
}

Outcome run_rounds(Engine& engine, std::span<const double> design, const Target& target, Key key) {
  Pool pool;
  LevelHistory history(engine);
  for (std::uint64_t round = 0;; ++round) {
    const double samples = next_round(pool, history, target, engine.recipe());
    if (samples < 2) break;
    const Plan plan = draw_plan(engine.recipe(), static_cast<std::uint64_t>(samples), scrambles,
                                key.child(round));
    const Tallies tallies = engine.run({design, &plan, key.child(round)});
    pool.add(combine(plan, tallies), samples);
    history.add(plan, tallies);
    if (target.callback &&
        !target.callback(std::min(1.0, pool.samples() / forecast(pool, history, target)))) {
      break;
    }
  }

  Outcome outcome{.mean = {}, .se = {}, .warnings = history.warnings()};
  for (std::size_t k = 0; k < pool.outputs(); ++k) {
    outcome.mean.push_back(pool.mean(k));
    outcome.se.push_back(pool.se(k));
  }
  if (!target.samples && pool.se(0) > target.tolerance) {
    outcome.warnings.push_back(missed_tolerance(pool.se(0), target.tolerance));
  }
  return outcome;
}

}  // namespace lindley::detail
