#include "paper/runs.hpp"

#include <cmath>
#include <mutex>
#include <utility>

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "lindley/diagnose.hpp"

namespace lindley::paper {
namespace {

constexpr std::size_t deepest_level = 10;

Measured fit_beta(const std::vector<Diagnosis>& batches, std::size_t first_level) {
  std::vector<double> inverse_samples;
  Curves corrections(batches.size());
  for (std::size_t level = first_level; level <= deepest_level; ++level) {
    inverse_samples.push_back(1 / std::exp2(level));
    for (std::size_t batch = 0; batch < batches.size(); ++batch) {
      corrections[batch].push_back(batches[batch].levels[level].correction_mean_square);
    }
  }
  return power_law_exponent(inverse_samples, corrections);
}

}  // namespace

// The library hashes a seed, so consecutive ones serve the jobs. The odd multiplier keeps those of
// two neighbouring program seeds far apart.
Runner::Runner(std::uint64_t seed, Report report)
    : next_seed_(seed * 0x9e3779b97f4a7c15), report_(std::move(report)) {}

void Runner::run(std::string_view stage, std::size_t jobs, const Job& job) {
  const std::uint64_t first_seed = std::exchange(next_seed_, next_seed_ + jobs);
  std::mutex reporting;
  std::size_t done = 0;
  report_(stage, done, jobs);
  const auto run_one = [&](std::size_t index) {
    // Or a thread that waits within this job could take up another, and leave this one stalled.
    tbb::this_task_arena::isolate([&] { job(index, first_seed + index); });
    const std::scoped_lock lock(reporting);
    report_(stage, ++done, jobs);
  };
  tbb::parallel_for(std::size_t{0}, jobs, run_one, tbb::simple_partitioner());
}

std::vector<Design> trace_ascent(const Problem& problem, const Design& start, const Region& region,
                                 OptimizeOptions options, std::span<const std::uint64_t> stops) {
  std::vector<Design> path;
  if (stops.front() == 0) path.push_back(start);
  options.limits.iterations = stops.back();
  options.callback = [&](const Progress& progress) {
    if (progress.iteration == stops[path.size()]) {
      path.emplace_back(progress.design.begin(), progress.design.end());
    }
    return path.size() < stops.size();  // which cuts short the final estimate of the EIG
  };
  optimize(problem, start, region, options);
  return path;
}

// In batches, since a few huge corrections can carry a mean square, and only the spread between
// independent batches shows what that does to the fit.
Decay measure_decay(const Problem& problem, const Design& design, const Method& method,
                    std::uint64_t samples, const std::string& stage, Runner& runner) {
  std::vector<Diagnosis> batches(10);
  runner.run(stage, batches.size(), [&](std::size_t batch, std::uint64_t seed) {
    batches[batch] =
        diagnose(problem, design, {method, deepest_level, samples / batches.size(), seed});
  });

  Decay decay;
  for (std::size_t level = 0; level <= deepest_level; ++level) {
    const auto pooled = [&](double LevelDiagnosis::*field) {
      return mean_over(batches, [&](const Diagnosis& batch) { return batch.levels[level].*field; });
    };
    decay.levels.push_back({pooled(&LevelDiagnosis::estimate_mean_square),
                            pooled(&LevelDiagnosis::correction_mean_square)});
  }
  decay.beta = fit_beta(batches, 1);
  decay.deep_beta = fit_beta(batches, 5);
  for (const Diagnosis& batch : batches) decay.batch_betas.push_back(batch.beta);
  decay.samples = samples;
  decay.method = batches.front().method;
  return decay;
}

}  // namespace lindley::paper
