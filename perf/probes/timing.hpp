// Wall times on a machine whose speed drifts.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include <oneapi/tbb/task_arena.h>

#include "lindley/evaluate.hpp"

namespace lindley::perf {

/// In seconds, from an arbitrary origin.
inline double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values.at(values.size() / 2);
}

using Timed = std::function<Effort()>;

inline Timed on_threads(int count, Timed run) {
  return [count, run = std::move(run)] { return tbb::task_arena(count).execute(run); };
}

/// The fastest of several runs of each, taken in turns so that all meet the same disturbances.
inline std::vector<Effort> fastest(const std::vector<Timed>& runs, int rounds) {
  std::vector<Effort> best(runs.size(), {.seconds = INFINITY});
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const Effort effort = runs[i]();
      if (effort.seconds < best[i].seconds) best[i] = effort;
    }
  }
  return best;
}

inline double ns_per_outer(const Effort& effort) {
  return 1e9 * effort.seconds / static_cast<double>(effort.outer_samples);
}

inline double ns_per_inner(const Effort& effort) {
  return 1e9 * effort.seconds / static_cast<double>(effort.inner_samples);
}

}  // namespace lindley::perf
