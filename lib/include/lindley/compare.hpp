// Several designs on common random numbers, which makes their differences far more precise than
// separate estimates would.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "lindley/evaluate.hpp"
#include "lindley/export.h"

namespace lindley {

/// Designs of different sizes need a Problem each.
struct Candidate {
  Problem problem;
  std::vector<double> design;
};

struct CompareOptions {
  Method method{};
  double tolerance = 1e-3;  ///< the standard error to run to, of each difference from the first
  std::optional<std::uint64_t> samples{};  ///< about as many outer samples per design, instead
  std::uint64_t seed = default_seed;
  std::function<bool(double fraction)> callback{};  ///< as in EvaluateOptions
};

struct Comparison {
  std::vector<double> eig;
  std::vector<double> eig_se;
  Matrix difference_se;  ///< [a][b] is the standard error of eig[a] - eig[b]
  Effort effort;
  std::vector<std::vector<Warning>> warnings;  ///< by candidate
};

/// Throws InputError or ModelError.
LINDLEY_API Comparison compare(std::span<const Candidate> candidates,
                               const CompareOptions& options = {});

}  // namespace lindley
