// A statistic's features at the Laplace mode, and their slopes in u by finite differences. Any
// slopes leave the estimate unbiased, so nothing here needs to be exact.
#pragma once

#include "posterior/statistic.hpp"

namespace lindley::detail {

class Linearisation {
 public:
  /// Only the first `count` features get slopes.
  Linearisation(const Posterior& posterior, std::size_t count)
      : posterior_(posterior), count_(count) {}

  void fit(Statistic& statistic, const Gaussian& laplace);

  [[nodiscard]] const Row& value(std::size_t feature) const { return values_[feature]; }
  [[nodiscard]] Rows slopes(std::size_t feature) {
    return Rows(slopes_).subspan(feature * posterior_.size(), posterior_.size());
  }

 private:
  const Posterior& posterior_;
  std::size_t count_;
  RowBuffer values_;
  RowBuffer slopes_;
  RowBuffer nudged_;
  RowBuffer point_;
};

}  // namespace lindley::detail
