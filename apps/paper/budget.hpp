// How much is computed. No budget changes an algorithm or its settings: a shorter run is the
// beginning of the paper's.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lindley::paper {

struct Budget {
  std::size_t runs;  ///< of each estimator

  std::uint64_t test_cost;           ///< of a run: iterations times inner samples per outer one
  std::uint64_t test_level_samples;  ///< outer samples at each level, for beta
  std::uint64_t test_bias_samples;   ///< inner samples, for one gradient at the optimum

  std::uint64_t pk_short_iterations;  ///< of every run: enough to settle the cluster sizes
  std::size_t pk_long_runs;  ///< at most this many go on, of those with the commonest sizes
  std::uint64_t pk_iterations;
  std::uint64_t pk_level_samples;
  double pk_tolerance;  ///< the standard error of one EIG
};

inline constexpr Budget full_budget{.runs = 10,
                                    .test_cost = 10'000'000,
                                    .test_level_samples = 100'000,
                                    .test_bias_samples = 10'000'000'000,
                                    .pk_short_iterations = 10'000,
                                    .pk_long_runs = 10,
                                    .pk_iterations = 10'000,
                                    .pk_level_samples = 100'000,
                                    .pk_tolerance = 3e-4};

inline constexpr Budget default_budget{.runs = 10,
                                       .test_cost = 4000,
                                       .test_level_samples = 30'000,
                                       .test_bias_samples = 50'000'000,
                                       .pk_short_iterations = 1200,
                                       .pk_long_runs = 3,
                                       .pk_iterations = 10'000,
                                       .pk_level_samples = 20'000,
                                       .pk_tolerance = 1e-3};

/// Shows that the program works, and nothing about the paper.
inline constexpr Budget smoke_budget{.runs = 2,
                                     .test_cost = 128,
                                     .test_level_samples = 640,
                                     .test_bias_samples = 100'000,
                                     .pk_short_iterations = 2,
                                     .pk_long_runs = 2,
                                     .pk_iterations = 20,
                                     .pk_level_samples = 500,
                                     .pk_tolerance = 0.1};

}  // namespace lindley::paper
