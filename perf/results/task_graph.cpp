#include "results/task_graph.hpp"

#include <algorithm>

namespace lindley::perf {

double TaskGraph::Loop::seconds_on(std::size_t cores) const {
  std::vector<double> free_at(cores);
  std::vector<double> ends;
  for (const auto& [seconds, waits_for] : pieces) {
    // A piece that waits is run by the core that ends the last of those before it.
    auto core = std::ranges::min_element(free_at);
    if (waits_for > 0) {
      const double ready =
          *std::max_element(ends.end() - static_cast<std::ptrdiff_t>(waits_for), ends.end());
      core = std::ranges::find(free_at, ready);
    }
    ends.push_back(*core += seconds);
  }
  const std::size_t busy = std::clamp<std::size_t>(pieces.size(), 1, cores);
  return std::ranges::max(free_at) + scheduling_seconds / static_cast<double>(busy);
}

double TaskGraph::seconds_on(std::size_t cores, double fork_and_join) const {
  double seconds = serial_seconds;
  for (const Loop& loop : loops) seconds += loop.seconds_on(cores) + fork_and_join;
  return seconds;
}

void TaskGraph::keep_faster(const TaskGraph& other) {
  const auto keep = [](double& own, double others) { own = std::min(own, others); };
  keep(serial_seconds, other.serial_seconds);
  for (std::size_t i = 0; i < loops.size(); ++i) {
    keep(loops[i].scheduling_seconds, other.loops.at(i).scheduling_seconds);
    for (std::size_t k = 0; k < loops[i].pieces.size(); ++k) {
      keep(loops[i].pieces[k].seconds, other.loops[i].pieces.at(k).seconds);
    }
  }
}

}  // namespace lindley::perf
