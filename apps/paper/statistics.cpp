#include "paper/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lindley::paper {
namespace {

/// Fitted without the curve `left_out`, if there is such a one. Sums have the slope of means.
double log_log_slope(std::span<const double> x, const Curves& curves, std::size_t left_out) {
  double centre = 0;
  for (const double at : x) centre += std::log(at) / static_cast<double>(x.size());
  double rise = 0;
  double spread = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    double sum = 0;
    for (std::size_t k = 0; k < curves.size(); ++k) sum += k == left_out ? 0 : curves[k][i];
    const double lever = std::log(x[i]) - centre;
    rise += lever * std::log(sum);
    spread += lever * lever;
  }
  return rise / spread;
}

}  // namespace

double mean(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

Measured mean_and_se(std::span<const double> values) {
  const double centre = mean(values);
  const auto count = static_cast<double>(values.size());
  double squares = 0;
  for (const double value : values) squares += (value - centre) * (value - centre);
  return {centre, std::sqrt(squares / (count - 1) / count)};
}

Measured power_law_exponent(std::span<const double> x, const Curves& curves) {
  std::vector<double> partial(curves.size());
  for (std::size_t k = 0; k < curves.size(); ++k) partial[k] = log_log_slope(x, curves, k);
  return {log_log_slope(x, curves, curves.size()),
          static_cast<double>(curves.size() - 1) * mean_and_se(partial).se};
}

// With m and n values, the orderings in which u pairs are inverted number the coefficient of q^u in
// the product over i = 1..m of (1 - q^(n + i)) / (1 - q^i). They are symmetric about m n / 2.
double rank_sum_p_value(std::span<const double> first, std::span<const double> second) {
  std::size_t inverted = 0;
  for (const double a : first) {
    for (const double b : second) inverted += a > b ? 1 : 0;
  }
  const std::size_t n = second.size();
  std::vector<double> tail(1 + std::min(inverted, first.size() * n - inverted));
  tail[0] = 1;
  double orderings = 1;
  for (std::size_t i = 1; i <= first.size(); ++i) {
    for (std::size_t u = tail.size(); u-- > n + i;) tail[u] -= tail[u - n - i];
    for (std::size_t u = i; u < tail.size(); ++u) tail[u] += tail[u - i];
    orderings = orderings * static_cast<double>(n + i) / static_cast<double>(i);
  }
  return std::min(1.0, 2 * std::accumulate(tail.begin(), tail.end(), 0.0) / orderings);
}

std::array<Cluster, 3> three_clusters(std::vector<double> times) {
  std::sort(times.begin(), times.end());
  std::vector<std::size_t> cuts(times.size() - 1);
  std::iota(cuts.begin(), cuts.end(), 1);
  std::stable_sort(cuts.begin(), cuts.end(), [&](std::size_t a, std::size_t b) {
    return times[a] - times[a - 1] > times[b] - times[b - 1];
  });
  const auto between = [&](std::size_t begin, std::size_t end) {
    const auto members = std::span(times).subspan(begin, end - begin);
    return Cluster{members.size(), mean(members), members.back() - members.front()};
  };
  const auto [low, high] = std::minmax(cuts[0], cuts[1]);
  return {between(0, low), between(low, high), between(high, times.size())};
}

}  // namespace lindley::paper
