// Running importance-weighted sums, in constant memory. Weights come as logarithms and are kept
// relative to the largest so far, so nothing overflows, and two sets of sums can be merged.
#pragma once

#include <cstddef>
#include <cstdint>

#include "simd/rows.hpp"

namespace lindley::detail {

/// Self-normalised means.
struct Means {
  explicit Means(std::size_t feature_count) : features(feature_count) {}

  RowBuffer features;
  Row log_mean_weight{};
};

class WeightedSums {
 public:
  explicit WeightedSums(std::size_t feature_count) : sums_(feature_count) {}

  void clear() { count_ = 0; }

  /// One sample per lane. Where its weight is zero, its features may be anything.
  void add(const Row& log_weight, ConstRows features, std::size_t lanes);
  void merge(const WeightedSums& other, std::size_t lanes);

  /// Where `replicas` runs of `period` lanes served the same outer samples, merges them into the
  /// first run.
  void fold(std::size_t period, std::size_t replicas);

  void normalise(Means& means, std::size_t lanes) const;

  [[nodiscard]] Mask has_weight(At at) const { return weight_[at] > 0; }
  [[nodiscard]] Pack effective_count(At at) const {
    return select(has_weight(at), square(weight_[at]) / squared_weight_[at], 0);
  }

 private:
  /// Adds sums that are relative to `log_scale`.
  void absorb(const Row& log_scale, const Row& weight, const Row& squared_weight, ConstRows sums,
              std::size_t lanes);

  std::uint64_t count_ = 0;
  Row log_scale_{};
  Row weight_{};
  Row squared_weight_{};
  RowBuffer sums_;
};

}  // namespace lindley::detail
