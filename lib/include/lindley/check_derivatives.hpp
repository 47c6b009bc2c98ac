#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "lindley/export.h"
#include "lindley/method.hpp"
#include "lindley/problem.hpp"

namespace lindley {

struct DerivativeCheck {
  struct Mismatch {
    std::string derivative;  ///< such as "d mean[2] / d design[0]"
    std::vector<double> parameters;
    double reported = 0;
    double finite_difference = 0;
  };

  std::size_t checked = 0;           ///< how many derivatives were compared
  std::vector<Mismatch> mismatches;  ///< the worst draw of each derivative that failed

  [[nodiscard]] bool passed() const { return mismatches.empty(); }
};

struct DerivativeCheckOptions {
  double tolerance = 1e-5;  ///< relative; the differences' own error is allowed on top
  std::uint64_t seed = default_seed;
};

/// Compares every derivative that the model reports with finite differences, at a batch of draws
/// from the prior. It also finds an observation that depends on another's design coordinates.
/// Throws InputError or ModelError.
LINDLEY_API DerivativeCheck check_derivatives(const Problem& problem,
                                              std::span<const double> design,
                                              const DerivativeCheckOptions& options = {});

}  // namespace lindley
