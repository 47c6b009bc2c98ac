// What more threads and more ranks give on this machine.
#include <functional>

#include "benchmarks/benchmarks.hpp"
#include "benchmarks/parallel_jobs.hpp"

namespace lindley::perf {
namespace {

struct Placement {
  Job job;
  int workers;
};

using Stopwatch = std::function<std::vector<Effort>(const std::vector<Placement>&)>;

/// Strong scaling keeps the job as it is. Weak scaling gives it samples in proportion to the
/// workers.
Table scaling_over(const std::string& workers, const Settings& settings, const Stopwatch& time) {
  Table table{.name = workers,
              .title = "Strong and weak scaling over " + workers,
              .labels = {"job", workers},
              .columns = {time_column("seconds"),
                          {"speed-up", Better::higher},
                          {"weak efficiency", Better::higher}},
              .charts = {{workers, "speed-up", false}, {workers, "weak efficiency", false}}};
  std::vector<int> counts;
  for (int count = 1; count < 2 * settings.threads; count *= 2) {
    counts.push_back(std::min(count, settings.threads));
  }
  for (const auto& [name, job] : parallel_jobs(settings)) {
    const bool can_grow = job.samples > 0;
    std::vector<Placement> placements;
    placements.reserve(2 * counts.size());
    for (const int count : counts) placements.push_back({job, count});
    for (std::size_t i = 1; can_grow && i < counts.size(); ++i) {
      placements.push_back(placements[i]);
      placements.back().job.samples *= static_cast<std::uint64_t>(counts[i]);
    }
    const std::vector<Effort> efforts = time(placements);
    const auto gain = [&](std::size_t i) { return efforts[0].seconds / efforts[i].seconds; };
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const double weak = can_grow ? gain(i == 0 ? 0 : counts.size() + i - 1) : NAN;
      table.rows.push_back(
          {{name, std::to_string(counts[i])}, {efforts[i].seconds, gain(i), weak}});
    }
  }
  return table;
}

/// Open MPI is told to keep to this machine and its shared memory, and to allow root and a rank on
/// each hardware thread. Other launchers ignore these variables.
Command launcher_for(int count) {
  return {"env",
          "OMPI_ALLOW_RUN_AS_ROOT=1",
          "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
          "OMPI_MCA_rmaps_base_oversubscribe=1",
          "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
          "OMPI_MCA_hwloc_base_binding_policy=none",
          "OMPI_MCA_pml=ob1",
          "OMPI_MCA_btl=self,vader",
          "OMPI_MCA_btl_vader_single_copy_mechanism=none",
          LINDLEY_MPIEXEC,
          "-host",
          "localhost:" + std::to_string(count),
          "-n",
          std::to_string(count)};
}

}  // namespace

Tables threads(const Settings& settings) {
  Table table = scaling_over("threads", settings, [&](const std::vector<Placement>& placements) {
    std::vector<Timed> runs;
    runs.reserve(placements.size());
    for (const auto& [job, count] : placements) runs.push_back(on_threads(count, prepare(job)));
    return typical(runs, settings.rounds(15));
  });
  table.method = 2;  // runs of method 1 may hold the best of 7
  return {table};
}

Tables ranks(const Settings& settings) {
  if (std::string_view(LINDLEY_MPIEXEC).empty()) return {};
  return {scaling_over("ranks", settings, [&](const std::vector<Placement>& placements) {
    std::vector<Timed> runs;
    runs.reserve(placements.size());
    for (const Placement& each : placements) {
      runs.emplace_back([&] {
        return run_apart(each.job, 1, settings.rounds(2), launcher_for(each.workers)).effort;
      });
    }
    return fastest(runs, settings.rounds(2));
  })};
}

}  // namespace lindley::perf
