#include "multilevel/engine.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lindley/error.hpp"
#include "multilevel/block.hpp"

namespace lindley::detail {
namespace {

std::uint64_t block_count(const Stratum& stratum) {
  return (stratum.count + batch_size - 1) / batch_size;
}

}  // namespace

/// A run of blocks from one stratum.
struct Engine::Task {
  std::size_t job;
  std::size_t stratum;
  std::uint64_t first_block;
  std::uint64_t end_block;
  double cost;
};

Engine::Engine(const Problem& problem, Recipe recipe, Output output, Effort& effort,
               bool tally_estimates)
    : problem_(problem),
      recipe_(std::move(recipe)),
      output_(output),
      effort_(effort),
      runners_([this, tally_estimates] {
        return std::make_shared<BlockRunner>(problem_, recipe_, output_, tally_estimates);
      }),
      results_(problem.team()) {
  if (!problem.focus().empty() && std::holds_alternative<CustomProposal>(recipe_.method.proposal)) {
    throw InputError("a custom proposal cannot serve a problem with focus parameters");
  }
}

// A task is one block until there are so many that their tallies would take up memory.
std::vector<Engine::Task> Engine::cut_into_tasks(std::span<const Job> jobs) const {
  constexpr double most_tasks = 1024;
  constexpr double set_up_cost = 8;  // of an outer sample, in inner samples
  const auto block_cost = [&](const Stratum& stratum) {
    return set_up_cost + static_cast<double>(recipe_.rung(stratum.level).inner_samples);
  };
  double total_cost = 0;
  std::size_t strata = 0;
  for (const Job& job : jobs) {
    strata += job.plan->strata.size();
    for (const Stratum& stratum : job.plan->strata) {
      total_cost += block_cost(stratum) * static_cast<double>(block_count(stratum));
    }
  }

  std::vector<Task> tasks;
  tasks.reserve(static_cast<std::size_t>(most_tasks) + strata);
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    for (std::size_t s = 0; s < jobs[j].plan->strata.size(); ++s) {
      const Stratum& stratum = jobs[j].plan->strata[s];
      const auto grain =
          static_cast<std::uint64_t>(std::ceil(total_cost / most_tasks / block_cost(stratum)));
      for (std::uint64_t first = 0; first < block_count(stratum); first += grain) {
        const std::uint64_t end = std::min(first + grain, block_count(stratum));
        const std::uint64_t samples =
            std::min(end * batch_size, stratum.count) - first * batch_size;
        tasks.push_back({j, s, first, end, block_cost(stratum) * static_cast<double>(samples)});
      }
    }
  }
  return tasks;
}

std::vector<Tallies> Engine::run(std::span<const Job> jobs) {
  const std::size_t outputs = Criterion::of(problem_).output_count(problem_, output_);
  std::vector<Tallies> tallies;
  for (const Job& job : jobs) {
    tallies.emplace_back(job.plan->strata.size(), Tally(outputs));
    for (const Stratum& stratum : job.plan->strata) {
      effort_.outer_samples += stratum.count;
      effort_.inner_samples += stratum.count * recipe_.rung(stratum.level).inner_samples;
    }
  }

  const std::vector<Task> tasks = cut_into_tasks(jobs);
  std::vector<double> costs(tasks.size());
  std::ranges::transform(tasks, costs.begin(), &Task::cost);
  std::uint32_t topic = 0;
  if (problem_.team() != nullptr) {
    for (const Job& job : jobs) topic = topic_of(job.key, job.design, topic);
  }
  results_.run({costs, Tally::width(outputs), topic}, [&](std::size_t t, std::span<double> tally) {
    run_task(jobs[tasks[t].job], tasks[t], tally);
  });
  for (std::size_t t = 0; t < tasks.size(); ++t) {
    tallies[tasks[t].job][tasks[t].stratum].add(results_.of(t));
    met_hard_edge_ = met_hard_edge_ || results_.of(t)[Tally::hard_edges] > 0;
  }
  return tallies;
}

std::optional<Warning> Engine::hard_edge() const {
  if (!met_hard_edge_) return std::nullopt;
  return Warning{Warning::Kind::biased,
                 "the likelihood is zero at some parameters: unless it falls to zero continuously, "
                 "the gradient is biased"};
}

void Engine::run_task(const Job& job, const Task& task, std::span<double> tally) {
  constexpr std::uint64_t enough_blocks = 8;  // to keep threads busy without slicing
  const Stratum& stratum = job.plan->strata[task.stratum];
  Block block{.design = job.design,
              .rung = recipe_.rung(stratum.level),
              .stratum = job.key.child(stratum.level).child(stratum.scramble),
              .sobol = stratum.scramble > 0,
              .may_slice = block_count(stratum) < enough_blocks};
  for (block.index = task.first_block; block.index < task.end_block; ++block.index) {
    block.count = std::min<std::uint64_t>(batch_size, stratum.count - block.index * batch_size);
    if (block.slices() > 1) {
      run_sliced(block, tally);
    } else {
      runners_.use([&](BlockRunner& runner) { runner.run(block, {}, tally); });
    }
  }
}

void Engine::run_sliced(const Block& block, std::span<double> tally) {
  const std::size_t per_half = block.slices();
  std::vector<BlockRunner::Slice> slices(block.halves() * per_half);
  run_tasks(slices.size(), [&](std::size_t i) {
    runners_.use([&](BlockRunner& runner) {
      slices[i] = runner.run_slice(block, i / per_half, i % per_half);
    });
  });
  runners_.use([&](BlockRunner& runner) { runner.run(block, slices, tally); });
}

}  // namespace lindley::detail
