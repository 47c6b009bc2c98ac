// How well each parameter will be known after the experiment.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lindley/evaluate.hpp"
#include "lindley/export.h"

namespace lindley {

struct SpreadOptions {
  std::uint64_t samples = 4096;
  std::uint64_t seed = default_seed;
};

struct PosteriorSpread {
  /// By parameter: the root of the posterior variance, averaged over the data that may arise. It is
  /// that of the logarithm for a log-normal parameter.
  std::vector<double> sd;
  std::vector<double> sd_se;
  Effort effort;
  std::vector<Warning> warnings;
};

/// Throws InputError or ModelError.
LINDLEY_API PosteriorSpread posterior_spread(const Problem& problem, std::span<const double> design,
                                             const SpreadOptions& options = {});

}  // namespace lindley
