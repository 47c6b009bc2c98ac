// Whether the multilevel gradient behaves as its theory needs: the mean square of the correction
// at level l should fall as 2^(-beta l), with beta above the rate tau at which levels are drawn.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lindley/evaluate.hpp"
#include "lindley/export.h"

namespace lindley {

struct DiagnoseOptions {
  Method method{};
  std::size_t levels = 8;         ///< levels 0 to this one are sampled; at least 3
  std::uint64_t samples = 10000;  ///< outer samples at each level
  std::uint64_t seed = default_seed;
  /// As in EvaluateOptions. Stopping early leaves out the deeper levels.
  std::function<bool(double fraction)> callback{};
};

/// One level. Squares are squared Euclidean norms of the gradient.
struct LevelDiagnosis {
  std::size_t level = 0;
  std::uint64_t inner_samples = 0;  ///< per outer sample
  double cost = 0;                  ///< model evaluations per outer sample; a Jacobian is two
  double estimate_mean_square = 0;
  double estimate_mean_square_se = 0;
  double correction_mean_square = 0;
  double correction_mean_square_se = 0;
  double kurtosis = 0;           ///< mean fourth power of the correction / its mean square squared
  double effective_samples = 0;  ///< the mean effective number of the inner samples
};

struct Diagnosis {
  std::vector<LevelDiagnosis> levels;
  double beta = 0;  ///< fitted over the levels from 1 on; NaN if they all vanish
  double beta_se = 0;
  Method method;  ///< the settings really used: tau is `level_decay`
  Effort effort;
  std::vector<Warning> warnings;
};

/// Throws InputError or ModelError.
LINDLEY_API Diagnosis diagnose(const Problem& problem, std::span<const double> design,
                               const DiagnoseOptions& options = {});

}  // namespace lindley
