// The modes that several climbs have reached, some of which may be the same.
#pragma once

#include <cstddef>
#include <vector>

#include "posterior/laplace.hpp"

namespace lindley::detail {

class Modes {
 public:
  /// Mode 0 is `first`, the one next to the truth.
  Modes(const Gaussian& first, std::size_t further_count);

  /// Mode k + 1, for the caller to fit.
  Gaussian& further(std::size_t k) { return further_[k]; }
  /// Once all are fitted, finds which coincide.
  void match(std::size_t lanes);

  [[nodiscard]] std::size_t size() const { return further_.size() + 1; }
  [[nodiscard]] const Gaussian& operator[](std::size_t k) const {
    return k == 0 ? first_ : further_[k - 1];
  }
  /// The first mode that mode k coincides with, which may be k itself.
  [[nodiscard]] const Row& original(std::size_t k) const { return originals_[k]; }

 private:
  const Gaussian& first_;
  std::vector<Gaussian> further_;
  RowBuffer originals_;
  RowBuffer white_;
};

}  // namespace lindley::detail
