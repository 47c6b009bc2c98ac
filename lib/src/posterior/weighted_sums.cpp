#include "posterior/weighted_sums.hpp"

#include <algorithm>
#include <cmath>

namespace lindley::detail {
namespace {

/// The scale of sums that have no weight yet. It is finite, so differences of scales are never NaN.
constexpr double lowest_scale = -1e300;

constexpr Row ones = [] {
  Row row{};
  row.lanes.fill(1);
  return row;
}();

}  // namespace

void WeightedSums::add(const Row& log_weight, ConstRows features, std::size_t lanes) {
  absorb(log_weight, ones, ones, features, lanes);
  ++count_;
}

void WeightedSums::merge(const WeightedSums& other, std::size_t lanes) {
  absorb(other.log_scale_, other.weight_, other.squared_weight_, other.sums_, lanes);
  count_ += other.count_;
}

void WeightedSums::absorb(const Row& log_scale, const Row& weight, const Row& squared_weight,
                          ConstRows sums, std::size_t lanes) {
  const Rows own = sums_;
  if (count_ == 0) {
    for (const At at : packs(lanes)) {
      const Mask counts = log_scale[at] > lowest_scale;
      log_scale_[at] = select(counts, log_scale[at], lowest_scale);
      weight_[at] = select(counts, weight[at], 0);
      squared_weight_[at] = select(counts, squared_weight[at], 0);
    }
    for_each_tile(own.size(), lanes, [&, own, sums](std::size_t first, std::size_t end, At at) {
      const Mask counts = log_scale[at] > lowest_scale;
      for (std::size_t k = first; k < end; ++k) own[k][at] = select(counts, sums[k][at], 0);
    });
    return;
  }
  Row keep;
  Row take;
  for (const At at : packs(lanes)) {
    const Pack rise = log_scale[at] - log_scale_[at];
    const Pack smaller = exp(-abs(rise));
    keep[at] = select(rise > 0, smaller, 1);
    take[at] = select(rise > 0, 1, smaller);
    log_scale_[at] = max(log_scale_[at], log_scale[at]);
    weight_[at] = keep[at] * weight_[at] + take[at] * weight[at];
    squared_weight_[at] =
        square(keep[at]) * squared_weight_[at] + square(take[at]) * squared_weight[at];
  }
  for_each_tile(own.size(), lanes, [&, own, sums](std::size_t first, std::size_t end, At at) {
    const Pack kept = keep[at];
    const Pack taken = take[at];
    for (std::size_t k = first; k < end; ++k)
      own[k][at] = kept * own[k][at] + select(taken > 0, taken * sums[k][at], 0);
  });
}

void WeightedSums::fold(std::size_t period, std::size_t replicas) {
  if (replicas == 1) return;
  const std::size_t used = period * replicas;
  Row largest = log_scale_;
  for (std::size_t lane = used; lane-- > period;) {
    largest[lane - period] = std::max(largest[lane - period], largest[lane]);
  }
  repeat_lanes({&largest, 1}, period, used);

  Row factor;
  for (const At at : packs(whole_steps(used))) {
    factor[at] = exp(log_scale_[at] - largest[at]);
    squared_weight_[at] *= factor[at];  // and once more below
  }
  log_scale_ = largest;
  for (const Rows rows : {Rows(&weight_, 1), Rows(&squared_weight_, 1), Rows(sums_)}) {
    for_each_row(rows.size(), used, [&](std::size_t k, At at) { rows[k][at] *= factor[at]; });
    for (Row& row : rows) {
      for (std::size_t lane = 0; lane < period; ++lane) {
        double sum = 0;
        for (std::size_t replica = lane; replica < used; replica += period) sum += row[replica];
        row[lane] = sum;
      }
    }
  }
  count_ *= replicas;
}

void WeightedSums::normalise(Means& means, std::size_t lanes) const {
  const ConstRows sums = sums_;
  const Rows features = means.features;
  const double per_sample = 1 / static_cast<double>(count_);
  Row inverse;
  for (const At at : packs(lanes)) {
    const Pack weight = select(has_weight(at), weight_[at], 1);
    inverse[at] = reciprocal(weight);
    means.log_mean_weight[at] = log_scale_[at] + log(weight * per_sample);
  }
  for_each_row(sums.size(), lanes, [&inverse, features, sums](std::size_t k, At at) {
    features[k][at] = sums[k][at] * inverse[at];
  });
}

}  // namespace lindley::detail
