// For tests that a computation gives the same bits, however it is run.
#pragma once

#include <vector>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include "lindley/optimize.hpp"

namespace repeats {

auto on_threads(int threads, const auto& work) {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, threads);
  return tbb::task_arena(threads).execute(work);
}

inline void append(std::vector<double>& numbers, const lindley::Effort& effort) {
  numbers.push_back(static_cast<double>(effort.outer_samples));
  numbers.push_back(static_cast<double>(effort.inner_samples));
}

inline void append(std::vector<double>& numbers, const lindley::RatedDesign& rated) {
  numbers.insert(numbers.end(), rated.design.begin(), rated.design.end());
  numbers.insert(numbers.end(), {rated.eig, rated.eig_se});
}

inline std::vector<double> all_numbers(const lindley::Evaluation& result) {
  std::vector<double> numbers = result.gradient;
  numbers.insert(numbers.end(), result.gradient_se.begin(), result.gradient_se.end());
  numbers.insert(numbers.end(), {result.eig, result.eig_se});
  append(numbers, result.effort);
  return numbers;
}

inline std::vector<double> all_numbers(const lindley::Optimum& result) {
  std::vector<double> numbers{static_cast<double>(result.iterations),
                              static_cast<double>(static_cast<int>(result.stop_reason)),
                              static_cast<double>(result.warnings.size())};
  append(numbers, result);
  append(numbers, result.start);
  for (const lindley::RatedDesign& other : result.local_optima) append(numbers, other);
  append(numbers, result.effort);
  return numbers;
}

}  // namespace repeats
