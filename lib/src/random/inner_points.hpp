// The random numbers behind the inner samples of a batch, one sample per lane at a time.
//
// Even points are a Sobol sequence under one random digital shift per outer sample, each point
// followed by its mirror image. Both halves of the first 2^k points are shifted copies of the first
// 2^(k-1), so each half has the law of the level below, just as with independent points. The mirror
// cancels the posterior's skew, which is most of what the Laplace control leaves.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "random/stream.hpp"
#include "simd/rows.hpp"

namespace lindley::detail {

/// A run of each outer sample's inner samples. Lane i serves outer sample i % `period`, and starts
/// at sample `first` + (i / period) * `stride`.
struct InnerRun {
  Key key;
  std::size_t lanes;
  std::size_t period;
  std::uint64_t first;
  std::uint64_t stride;
  std::uint64_t length;  ///< for even points a power of two, that divides `first` and `stride`
};

class InnerPoints {
 public:
  InnerPoints(std::size_t normals, std::size_t uniforms, bool even);

  void start(const InnerRun& run);
  void next();

  [[nodiscard]] ConstRows normals() const { return ConstRows(numbers_).first(normal_count_); }
  [[nodiscard]] ConstRows uniforms() const { return ConstRows(numbers_).subspan(normal_count_); }

 private:
  void next_even();

  std::size_t normal_count_;
  std::size_t lanes_ = 0;
  std::uint64_t drawn_ = 0;
  std::optional<Stream> stream_;  ///< for independent points
  RowBuffer numbers_;
  RowBuffer digits_;  ///< for even points: the current one, as the mantissas of numbers in [1, 2)
};

}  // namespace lindley::detail
