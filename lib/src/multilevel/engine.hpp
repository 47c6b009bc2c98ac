// Runs plans: cuts their strata into blocks, the blocks into tasks, and adds the tasks' tallies up
// in order. The cuts depend on the plans alone, so the bits do not depend on threads or ranks.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "criteria/criterion.hpp"
#include "lindley/result.hpp"
#include "multilevel/plan.hpp"
#include "parallel/task_results.hpp"
#include "parallel/tasks.hpp"

namespace lindley::detail {

struct Block;
class BlockRunner;

/// Jobs with the same plan and key share their random numbers.
struct Job {
  std::span<const double> design;
  const Plan* plan;
  Key key;
};

/// The outcome of a job: a tally for each stratum of its plan.
using Tallies = std::vector<Tally>;

class Engine {
 public:
  /// `effort` counts the samples of every run. `tally_estimates` is for diagnoses.
  Engine(const Problem& problem, Recipe recipe, Output output, Effort& effort,
         bool tally_estimates = false);

  [[nodiscard]] const Recipe& recipe() const { return recipe_; }
  [[nodiscard]] Output output() const { return output_; }

  /// A warning, if any run so far has met a likelihood with a hard edge.
  [[nodiscard]] std::optional<Warning> hard_edge() const;

  /// The jobs run side by side.
  std::vector<Tallies> run(std::span<const Job> jobs);
  Tallies run(const Job& job) { return run({&job, 1}).front(); }

  void archive(Archive& archive) { archive(met_hard_edge_); }

 private:
  struct Task;

  [[nodiscard]] std::vector<Task> cut_into_tasks(std::span<const Job> jobs) const;
  void run_task(const Job& job, const Task& task, std::span<double> tally);
  void run_sliced(const Block& block, std::span<double> tally);

  const Problem& problem_;
  Recipe recipe_;
  Output output_;
  Effort& effort_;
  bool met_hard_edge_ = false;
  PerThread<BlockRunner> runners_;
  TaskResults results_;
};

}  // namespace lindley::detail
