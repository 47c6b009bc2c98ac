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

/// Runs each several times, in turns so that all meet the same disturbances. For each it gives the
/// run of the given `rank`, counted from the fastest.
inline std::vector<Effort> in_turns(const std::vector<Timed>& runs, int rounds, int rank) {
  std::vector<std::vector<Effort>> all(runs.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < runs.size(); ++i) all[i].push_back(runs[i]());
  }
  std::vector<Effort> chosen;
  for (std::vector<Effort>& own : all) {
    std::ranges::sort(own, {}, &Effort::seconds);
    chosen.push_back(own.at(rank));
  }
  return chosen;
}

inline std::vector<Effort> fastest(const std::vector<Timed>& runs, int rounds) {
  return in_turns(runs, rounds, 0);
}

/// For different numbers of threads: one core is undisturbed far more often than all are at once.
inline std::vector<Effort> typical(const std::vector<Timed>& runs, int rounds) {
  return in_turns(runs, rounds, rounds / 2);
}

inline double ns_per_outer(const Effort& effort) {
  return 1e9 * effort.seconds / static_cast<double>(effort.outer_samples);
}

inline double ns_per_inner(const Effort& effort) {
  return 1e9 * effort.seconds / static_cast<double>(effort.inner_samples);
}

}  // namespace lindley::perf
