// Summaries of independent runs.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace lindley::paper {

struct Measured {
  double value = 0;
  double se = 0;
};

double mean(std::span<const double> values);
Measured mean_and_se(std::span<const double> values);

/// The mean of `measure` over the items, with its standard error.
Measured mean_over(const auto& items, auto measure) {
  std::vector<double> values;
  values.reserve(items.size());
  for (const auto& item : items) values.push_back(std::invoke(measure, item));
  return mean_and_se(values);
}

/// Independent replicates of one curve, as [replicate][point].
using Curves = std::vector<std::vector<double>>;

/// The least-squares slope of log(mean curve) on log(x). The standard error is the jackknife's over
/// the replicates, so the points of a curve may be correlated.
Measured power_law_exponent(std::span<const double> x, const Curves& curves);

/// The exact two-sided p-value of Wilcoxon's rank-sum test, where no value is in both samples.
double rank_sum_p_value(std::span<const double> first, std::span<const double> second);

struct Cluster {
  std::size_t size = 0;
  double centre = 0;
  double width = 0;
};

/// Cuts at least three times at their two widest gaps. The earliest cluster comes first.
std::array<Cluster, 3> three_clusters(std::vector<double> times);

}  // namespace lindley::paper
