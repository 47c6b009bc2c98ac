#include "lindley/counts.hpp"

#include <algorithm>
#include <cmath>

namespace lindley {
namespace {

/// Inverts a distribution from the ratio `up(k)` = P(k + 1) / P(k) alone. Masses are relative to
/// the mode's, so nothing underflows, and the work grows only as the standard deviation.
template <class Up>
double invert(double mode, double largest, double probability, const Up& up) {
  constexpr double negligible = 1e-18;
  double total = 1;
  double lowest = mode;
  double lowest_mass = 1;
  while (lowest > 0 && lowest_mass > negligible) total += lowest_mass /= up(--lowest);
  double highest = mode;
  for (double mass = 1; highest < largest && mass > negligible;) total += mass *= up(highest++);

  double count = lowest;
  double mass = lowest_mass;
  for (double sum = mass; count < highest && sum < probability * total;) sum += mass *= up(count++);
  return count;
}

constexpr double largest_count = 1e12;

}  // namespace

double binomial_quantile(double trials, double chance, double probability) {
  if (!(trials >= 0 && trials <= largest_count && chance >= 0 && chance <= 1)) return NAN;
  if (chance == 1) return trials;
  const double odds = chance / (1 - chance);
  return invert(std::min(trials, std::floor((trials + 1) * chance)), trials, probability,
                [&](double k) { return odds * (trials - k) / (k + 1); });
}

double poisson_quantile(double mean, double probability) {
  if (!(mean >= 0 && mean <= largest_count)) return NAN;
  return invert(std::floor(mean), INFINITY, probability, [&](double k) { return mean / (k + 1); });
}

}  // namespace lindley
