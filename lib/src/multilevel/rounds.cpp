#include "multilevel/rounds.hpp"

#include <algorithm>
#include <cmath>

#include "support/interruption.hpp"
#include "support/require.hpp"

namespace lindley::detail {
namespace {

constexpr std::size_t scrambles = 16;
constexpr double first_round = 2048;

}  // namespace

double evaluation_limit(double tolerance) {
  return 6e7 * std::max(1.0, std::pow(1e-3 / tolerance, 2));
}

Warning missed_tolerance(double se, double tolerance) {
  return {Warning::Kind::tolerance_missed, "the run ended with a standard error of " + text(se, 4) +
                                               ", above the tolerance of " + text(tolerance) +
                                               ": unless you stopped it, it met a limit on its "
                                               "work, which a tolerance below 0.001 raises"};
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

double Rounds::se(std::size_t output) const {
  return standard_error(mean(output), sums_.variance[output] / (samples_ * samples_));
}

double Rounds::forecast() const {
  if (target_.samples) return static_cast<double>(*target_.samples);
  if (samples_ == 0) return first_round;
  const auto to_reach = [&](double tolerance, double affordable) {
    const double excess = std::pow(se(0) / tolerance, 2);
    const double total = std::min(samples_ * excess * 1.1 + first_round / 2, affordable);
    return excess > 1 && total >= samples_ + first_round / 2 ? total : samples_;
  };
  const double per_sample = history_.evaluations() / samples_;
  return std::max(to_reach(target_.tolerance, evaluation_limit(target_.tolerance) / per_sample),
                  to_reach(target_.wish, target_.budget_for_wish / per_sample));
}

double Rounds::next_round() const {
  // Rounds of about a million inner samples keep the callback prompt.
  const auto inner = static_cast<double>(engine_.recipe().rung(0).inner_samples);
  const double largest_round = std::clamp(0x1p20 / inner, first_round, 0x1p16);
  const double left = forecast() - samples_;
  // A forecast is rough, and far too high after a rare large correction. And a last round must not
  // be too small for its own error.
  const double most =
      target_.samples ? largest_round : std::min(largest_round, first_round + 3 * samples_);
  return left > 0 ? std::ceil(left / std::ceil(left / most)) : 0;
}

bool Rounds::advance() {
  const double samples = next_round();
  if (samples < 2) return false;
  const Key key = key_.child(rounds_++);
  const Plan plan =
      draw_plan(engine_.recipe(), static_cast<std::uint64_t>(samples), scrambles, key);
  const Tallies tallies = engine_.run({design_, &plan, key});
  history_.add(plan, tallies);

  const Moments round = combine(plan, tallies);
  sums_.mean.resize(round.mean.size());
  sums_.variance.resize(round.mean.size());
  for (std::size_t k = 0; k < round.mean.size(); ++k) {
    sums_.mean[k] += samples * round.mean[k];
    sums_.variance[k] += samples * samples * round.variance[k];
  }
  samples_ += samples;
  return true;
}

bool Rounds::run(const std::function<bool()>& go_on) {
  const bool finished = finishes([&] {
    while (advance() && go_on()) {
    }
  });
  if (samples_ == 0) throw Interrupted();
  return finished;
}

Outcome Rounds::outcome() const {
  Outcome outcome{.mean = {}, .se = {}, .warnings = history_.warnings()};
  for (std::size_t k = 0; k < sums_.mean.size(); ++k) {
    outcome.mean.push_back(mean(k));
    outcome.se.push_back(se(k));
  }
  if (!target_.samples && se(0) > target_.tolerance) {
    outcome.warnings.push_back(missed_tolerance(se(0), target_.tolerance));
  }
  return outcome;
}

}  // namespace lindley::detail
