#include "multilevel/level_history.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "support/require.hpp"

namespace lindley::detail {
namespace {

constexpr double enough_samples = 50;  // for a level to speak for itself
constexpr const char* cross_check =
    ": run again with another seed, and trust the digits that agree";

double sum_over(const Tally& tally, Part part, const auto& term) {
  if (part == Part::value) return term(0);
  double sum = 0;
  for (std::size_t k = 1; k < tally.outputs(); ++k) sum += term(k);
  return sum;
}

}  // namespace

MeanSquare mean_square(double mean_of_squares, double mean_of_fourth_powers, double count) {
  const double squared_mean = mean_of_squares * mean_of_squares;
  return {.value = mean_of_squares,
          .se = std::sqrt(std::max(0.0, mean_of_fourth_powers - squared_mean) / (count - 1)),
          .kurtosis = squared_mean > 0 ? mean_of_fourth_powers / squared_mean : 0};
}

MeanSquare mean_square(const Tally& tally, Part part) {
  return mean_square(
      sum_over(tally, part, [&](std::size_t k) { return tally.squares(k); }) / tally.count(),
      tally.mean(part == Part::value ? Tally::value_fourth_powers : Tally::vector_fourth_powers),
      tally.count());
}

double variance(const Tally& tally, Part part) {
  return sum_over(tally, part, [&](std::size_t k) {
    const double mean = tally.sum(k) / tally.count();
    return std::max(0.0, tally.squares(k) / tally.count() - mean * mean);
  });
}

void LevelHistory::add(const Plan& plan, const Tallies& tallies) {
  for (std::size_t s = 0; s < tallies.size(); ++s) {
    const std::size_t level = plan.strata[s].level;
    if (level >= levels_.size()) levels_.resize(level + 1, Tally(tallies[s].outputs()));
    levels_[level].add(tallies[s]);
  }
}

double LevelHistory::evaluations() const {
  double total = 0;
  for (const Tally& level : levels_) total += level.total(Tally::evaluations);
  return total;
}

std::optional<Decay> LevelHistory::decay(Part part) const {
  const double rounding = 1e-14 * mean_square(levels_.front(), part).value;
  std::vector<std::size_t> fitted;
  double centre = 0;
  for (std::size_t level = 1; level < levels_.size(); ++level) {
    if (levels_[level].count() < enough_samples) continue;
    if (mean_square(levels_[level], part).value <= rounding) continue;
    fitted.push_back(level);
    centre += static_cast<double>(level);
  }
  if (fitted.size() < 2) return std::nullopt;
  centre /= static_cast<double>(fitted.size());

  double spread = 0;
  double slope = 0;
  double slope_variance = 0;
  for (const std::size_t level : fitted) {
    const double lever = static_cast<double>(level) - centre;
    const MeanSquare point = mean_square(levels_[level], part);
    spread += lever * lever;
    slope += lever * std::log2(point.value);
    slope_variance += std::pow(lever * point.se / point.value / std::numbers::ln2, 2);
  }
  return Decay{
      .beta = -slope / spread, .se = std::sqrt(slope_variance) / spread, .levels = fitted.size()};
}

std::optional<Warning> LevelHistory::slow_decay(Part part, double allowance) const {
  const double tau = recipe_.method.level_decay.value_or(0);
  const std::optional<Decay> fit = decay(part);
  if (!fit || fit->beta + allowance * fit->se > tau) return std::nullopt;
  const bool is_gradient = part == Part::vector && engine_.output() == Output::gradient;
  // Through two levels, one rare sample or a late start of the decay can give any beta.
  const std::string evidence = fit->levels == 2
                                   ? ""
                                   : " (beta = " + text(fit->beta, 3) + " +- " + text(fit->se, 1) +
                                         " is not above tau = " + text(tau, 3) + ")";
  return Warning{Warning::Kind::slow_decay,
                 std::string("a few of the simulated experiments weigh heavily, so the ") +
                     (is_gradient ? "gradient's " : "") + "standard error may be too small" +
                     evidence + cross_check};
}

// Few effective samples are normal at shallow levels. At the deepest level that is well known,
// they mean that the inner averages have not begun to converge.
std::optional<Warning> LevelHistory::poor_weights() const {
  constexpr double least_effective_samples = 3;
  constexpr std::uint64_t least_inner_samples = 16;
  for (std::size_t level = levels_.size(); level-- > 0;) {
    const Tally& tally = levels_[level];
    if (tally.count() < enough_samples) continue;
    const std::uint64_t inner = recipe_.rung(level).inner_samples;
    const double effective = tally.mean(Tally::effective_inner_samples);
    const bool weightless = recipe_.method.estimator == Estimator::nested &&
                            tally.mean(Tally::weightless_samples) > 0.01;
    if (!weightless && (inner < least_inner_samples || effective >= least_effective_samples)) break;
    return Warning{Warning::Kind::poor_weights,
                   "the posterior is hard to sample (of " + std::to_string(inner) +
                       " inner samples only " + text(effective, 2) +
                       " are effective), so the estimate may be off by more than its standard "
                       "error: raise inner_samples, and see whether it moves"};
  }
  return std::nullopt;
}

std::vector<Warning> LevelHistory::warnings(double allowance) const {
  std::vector<Warning> found;
  if (recipe_.method.estimator == Estimator::nested) {
    found.push_back({Warning::Kind::biased,
                     "the nested estimator with " + std::to_string(recipe_.rung(0).inner_samples) +
                         " inner sample(s) is biased, and the standard error leaves that out: the "
                         "default estimator has no bias"});
  }
  for (const auto& warning :
       {slow_decay(Part::value, allowance), slow_decay(Part::vector, allowance), poor_weights(),
        engine_.hard_edge()}) {
    if (warning) found.push_back(*warning);
  }
  if (recipe_.missed_entropy > 2e-3) {
    found.push_back({Warning::Kind::poor_weights,
                     "more sets of parameters fit the same data than the estimate follows, so the "
                     "EIG may be too high by " +
                         text(recipe_.missed_entropy, 1) +
                         " or more: narrow the prior, or set prior_share near 1"});
  }
  const std::size_t needed = recipe_.method.estimator == Estimator::nested ? 0 : 1;
  if (levels_.size() <= needed || levels_[needed].count() < enough_samples / 2) {
    found.push_back(
        {Warning::Kind::few_samples,
         "there are too few samples for the standard error to be reliable: ask for more"});
  }
  return found;
}

}  // namespace lindley::detail
