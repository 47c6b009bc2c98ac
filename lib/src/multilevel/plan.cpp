#include "multilevel/plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "random/stream.hpp"

namespace lindley::detail {
namespace {

/// Sobol points are even in powers of two, so a few samples may be left over. Returns those used.
std::uint64_t add_scrambles(Plan& plan, std::size_t level, std::uint64_t samples,
                            std::size_t least_scrambles) {
  const std::uint64_t points =
      std::bit_floor(std::max<std::uint64_t>(1, samples / least_scrambles));
  const std::uint64_t scrambles = samples / points;
  for (std::size_t scramble = 1; scramble <= scrambles; ++scramble) {
    plan.strata.push_back({level, points, static_cast<double>(scrambles * points), scramble});
  }
  return scrambles * points;
}

/// A multinomial draw, as a chain of binomial ones.
void add_independent_levels(Plan& plan, const LevelShares& shares, std::uint64_t samples,
                            Stream& stream) {
  std::uint64_t left = samples;
  for (std::size_t level = 0; left > 0; ++level) {
    const double chance = shares.at(level) / shares.from(level);
    const std::uint64_t count = chance < 1 ? stream.binomial(left, chance) : left;
    if (count > 0)
      plan.strata.push_back({level, count, static_cast<double>(samples) * shares.at(level)});
    left -= count;
  }
}

/// Level 0, and any other that fills a batch per scramble, gets Sobol points. The rest are rounded
/// by systematic sampling: one uniform number rounds every expected count up or down, each without
/// bias, and keeps the total exact.
void add_stratified_levels(Plan& plan, const LevelShares& shares, std::uint64_t samples,
                           std::size_t scrambles, Stream& stream) {
  std::uint64_t left = samples;
  std::size_t level = 0;
  for (;; ++level) {
    const auto wanted = static_cast<std::uint64_t>(static_cast<double>(left) * shares.at(level) /
                                                   shares.from(level));
    if (level > 0 && wanted < scrambles * batch_size) break;
    left -= add_scrambles(
        plan, level, std::min(std::max<std::uint64_t>(wanted, scrambles), left - 1), scrambles);
  }

  const double scale = static_cast<double>(left) / shares.from(level);
  const double offset = stream.uniform();
  for (; left > 0; ++level) {
    const auto deeper = static_cast<std::uint64_t>(scale * shares.from(level + 1) + offset);
    if (deeper >= left) continue;
    plan.strata.push_back({level, left - deeper, scale * shares.at(level)});
    left = deeper;
  }
}

double squared(double x) { return x * x; }

double sample_variance(double sum, double squares, double count) {
  return count > 1 ? std::max(0.0, squares - sum * sum / count) / (count - 1) : INFINITY;
}

/// The variance of a pseudo-random stratum's total, the rounding of its count included.
double variance_of_total(const Stratum& stratum, const Tally& tally, std::size_t output) {
  constexpr double enough_for_a_mean = 4;
  const double count = tally.count();
  if (count < enough_for_a_mean) return tally.squares(output);
  const double fraction = stratum.expected - std::floor(stratum.expected);
  return count * sample_variance(tally.sum(output), tally.squares(output), count) +
         fraction * (1 - fraction) * squared(tally.sum(output) / count);
}

/// The variance of the mean of some scrambles.
double variance_between(std::span<const Tally> scrambles, std::size_t output) {
  const auto mean = [&](const Tally& tally) { return tally.sum(output) / tally.count(); };
  double sum = 0;
  double squares = 0;
  for (const Tally& tally : scrambles) {
    const double deviation = mean(tally) - mean(scrambles.front());  // loses no digits
    sum += deviation;
    squares += squared(deviation);
  }
  const auto count = static_cast<double>(scrambles.size());
  return sample_variance(sum, squares, count) / count;
}

double stratified_variance(const Plan& plan, std::span<const Tally> tallies, std::size_t output) {
  double variance = 0;
  for (std::size_t first = 0, end = 0; first < tallies.size(); first = end) {
    const Stratum& stratum = plan.strata[first];
    while (end < tallies.size() && plan.strata[end].level == stratum.level) ++end;
    variance += stratum.scramble > 0 ? variance_between(tallies.subspan(first, end - first), output)
                                     : variance_of_total(stratum, tallies[first], output) /
                                           squared(stratum.expected);
  }
  return variance;
}

double independent_variance(const Plan& plan, std::span<const Tally> tallies, std::size_t output,
                            double mean) {
  double count = 0;
  double squares = 0;
  for (std::size_t s = 0; s < tallies.size(); ++s) {
    count += tallies[s].count();
    squares += tallies[s].squares(output) / squared(plan.strata[s].expected);
  }
  return count * sample_variance(mean, squares, count);
}

}  // namespace

Plan draw_plan(const Recipe& recipe, std::uint64_t samples, std::size_t scrambles, Key key) {
  Plan plan{.strata = {}, .independent = recipe.method.sampling == Sampling::independent};
  Stream stream(key);
  if (plan.independent) {
    add_independent_levels(plan, recipe.shares, samples, stream);
  } else if (recipe.method.estimator == Estimator::nested) {
    add_scrambles(plan, 0, samples, scrambles);
  } else {
    add_stratified_levels(plan, recipe.shares, samples, scrambles, stream);
  }
  std::reverse(plan.strata.begin(), plan.strata.end());
  return plan;
}

Plan fixed_plan(std::span<const std::uint64_t> counts, std::size_t scrambles) {
  Plan plan;
  for (std::size_t level = counts.size(); level-- > 0;) {
    if (level == 0 && scrambles > 0) {
      add_scrambles(plan, 0, counts[0], scrambles);
    } else {
      plan.strata.push_back({level, counts[level], static_cast<double>(counts[level])});
    }
  }
  return plan;
}

Moments combine(const Plan& plan, std::span<const Tally> tallies) {
  const std::size_t outputs = tallies.front().outputs();
  Moments moments{std::vector<double>(outputs), std::vector<double>(outputs)};
  for (std::size_t k = 0; k < outputs; ++k) {
    for (std::size_t s = 0; s < tallies.size(); ++s) {
      moments.mean[k] += tallies[s].sum(k) / plan.strata[s].expected;
    }
    moments.variance[k] = plan.independent ? independent_variance(plan, tallies, k, moments.mean[k])
                                           : stratified_variance(plan, tallies, k);
  }
  return moments;
}

}  // namespace lindley::detail
