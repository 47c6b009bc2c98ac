// The further modes of a posterior, found from fixed starts.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "estimate/laplace.hpp"
#include "estimate/recipe.hpp"

namespace lindley::detail {

class Modes {
 public:
  /// Mode 0 is `first`, the one next to the truth, which the caller fits.
  Modes(Posterior& posterior, const Gaussian& first, std::span<const ModeStart> starts);

  void find(Patience patience);

  [[nodiscard]] std::size_t size() const { return others_.size() + 1; }
  [[nodiscard]] const Gaussian& operator[](std::size_t k) const {
    return k == 0 ? first_ : others_[k - 1];
  }
  /// The first mode that mode k coincides with, which may be k itself.
  [[nodiscard]] const Row& original(std::size_t k) const { return originals_[k]; }

 private:
  Posterior& posterior_;
  const Gaussian& first_;
  std::span<const ModeStart> starts_;
  ModeFinder finder_;
  std::vector<Gaussian> others_;
  RowBuffer originals_;
  RowBuffer white_;
};

}  // namespace lindley::detail
