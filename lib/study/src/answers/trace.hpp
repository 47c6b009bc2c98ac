// The way that a search took.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "lindley/optimize.hpp"

namespace lindley::study_impl {

/// However long the search, it keeps a bounded number of evenly spaced iterations.
struct Trace {
  struct Step {
    std::uint64_t iteration = 0;
    std::vector<double> design;
    double rough_eig = NAN;  ///< the search's own figure, which has no standard error
    double eig = NAN;        ///< from fresh samples, at the few steps that are rated
    double eig_se = NAN;
  };

  [[nodiscard]] bool wants(std::uint64_t iteration) const;
  void add(Step step);
  /// Makes the search's start the first step, and its result the last.
  void close(const Optimum& optimum);

  std::vector<Step> steps{};
  std::uint64_t stride = 1;
};

}  // namespace lindley::study_impl
