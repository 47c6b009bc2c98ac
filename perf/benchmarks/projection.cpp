// Whether a job leaves work for 64 cores. Its tasks are timed on one thread, and dealt out on
// paper.
#include <oneapi/tbb/parallel_for.h>

#include "benchmarks/benchmarks.hpp"
#include "benchmarks/parallel_jobs.hpp"
#include "probes/tracer.hpp"

namespace lindley::perf {
namespace {

/// How much longer than one of its tasks a loop takes that has a task for each thread. Empty tasks
/// would not do: the caller would finish them all before another thread arrived.
double fork_and_join_seconds(int count, std::uint64_t loops) {
  constexpr double task_seconds = 100e-6;
  const auto spin = [](int /*task*/) {
    const double end = now() + task_seconds;
    while (now() < end) {
    }
  };
  std::vector<double> excess(loops);
  tbb::task_arena(count).execute([&] {
    for (double& seconds : excess) {
      const double start = now();
      tbb::parallel_for(0, count, spin, tbb::simple_partitioner());
      seconds = now() - start - task_seconds;
    }
  });
  return median(excess);
}

Record anatomy_of(const std::string& name, const TaskGraph& graph, double fork_and_join) {
  const double seconds = graph.seconds_on(1, 0);
  const auto loops = static_cast<double>(graph.loops.size());
  std::vector<double> pieces;
  double in_narrow_loops = 0;
  for (const TaskGraph::Loop& loop : graph.loops) {
    pieces.push_back(static_cast<double>(loop.pieces.size()));
    if (loop.pieces.size() < 64) in_narrow_loops += loop.seconds_on(1);
  }
  return {{name},
          {100 * graph.serial_seconds / seconds, loops, 1e6 * seconds / loops, 1e6 * fork_and_join,
           median(pieces), 100 * in_narrow_loops / seconds}};
}

}  // namespace

Tables projection(const Settings& settings) {
  Table anatomy{.name = "loops",
                .title = "Serial work and parallel loops. An iteration of a search is one loop",
                .labels = {"job"},
                .columns = {{.name = "serial %", .digits = 2},
                            {"loops"},
                            {"us per loop"},
                            {"us per fork and join"},
                            {"median pieces"},
                            {.name = "% in loops of under 64", .digits = 2}}};
  Table projected{.name = "projection",
                  .title = "A PROJECTION, not a measurement: the speed-up that those loops allow",
                  .labels = {"job", "cores"},
                  .columns = {{"projected speed-up", Better::higher},
                              {"if forks were free"},
                              {"by the serial share alone"}},
                  .charts = {{"cores", "projected speed-up"}}};
  const double fork_and_join = fork_and_join_seconds(settings.threads, settings.scaled(2000));
  // Work spreads by halving, so a fork and join takes a step for each doubling of the cores.
  const double per_doubling = fork_and_join / std::log2(std::max(2, settings.threads));

  auto jobs = parallel_jobs(settings);
  jobs.push_back({"search, emax", {.method = "default", .study = "emax"}});
  if (!settings.quick) {
    jobs.push_back({"search, saturable", {.method = "default", .study = "saturable"}});
    jobs.push_back({"search to 0.0001", {.method = "default", .tolerance = 1e-4}});
  }
  jobs.push_back({"4 deep samples", {"nested M=" + std::to_string(settings.scaled(1U << 18U)), 4}});
  for (const auto& [name, job] : jobs) {
    const Timed run = prepare(job);
    TaskGraph graph = trace_tasks(run);
    for (int round = 1; round < settings.rounds(3); ++round) graph.keep_faster(trace_tasks(run));
    anatomy.rows.push_back(anatomy_of(name, graph, fork_and_join));

    const double alone = graph.seconds_on(1, 0);
    for (const std::size_t cores : {4U, 16U, 64U}) {
      const double amdahl = graph.serial_seconds + (alone - graph.serial_seconds) / cores;
      projected.rows.push_back({{name, std::to_string(cores)},
                                {alone / graph.seconds_on(cores, per_doubling * std::log2(cores)),
                                 alone / graph.seconds_on(cores, 0), alone / amdahl}});
    }
  }
  return {anatomy, projected};
}

}  // namespace lindley::perf
