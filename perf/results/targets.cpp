#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "results/verdicts.hpp"

namespace lindley::perf {
namespace {

/// It holds for the worst of the rows whose labels start with `rows`.
struct Target {
  std::string claim;
  std::string table;
  Labels rows;
  std::string column;
  Better better;
  double bound;
};

std::vector<Target> project_targets() {
  using enum Better;
  // clang-format off
  return {
      {"nested gradient / yardstick, in time", "yardstick", {"nested M=1"}, "time ratio", lower, 1.25},
      {"throughput / JAX's", "jax", {"JAX"}, "time ratio", higher, 5},
      {"nmc_eig's time to 0.01 / ours", "pyro", {"Pyro", "nmc_eig"}, "time ratio", higher, 1000},
      {"vnmc_eig's time to 0.01 / ours", "pyro", {"Pyro", "vnmc_eig"}, "time ratio", higher, 1000},
      {"two threads / one, goda2022 ascent", "threads", {"goda2022 ascent", "2"}, "speed-up", higher, 1.85},
      {"goda2022's search time / the default's", "search", {"goda2022"}, "time ratio", higher, 10},
      {"the default search's lowest EIG", "search", {"default"}, "lowest EIG", higher, 4.609},
      {"time for 10 times the samples", "samples", {}, "time ratio", lower, 11},
      {"time for 10 times the observations", "observations", {}, "time ratio", lower, 11},
      // The allocator's noise is allowed for.
      {"memory for 10 times the samples", "samples", {}, "memory ratio", lower, 1.1}};
  // clang-format on
}

Record judge(const Target& target, const Run& run) {
  const double sign = target.better == Better::higher ? 1 : -1;
  double worst = NAN;
  std::string caveat;
  if (const Table* table = run.table(target.table)) {
    for (const Record& row : table->rows) {
      const double value = table->value(row, target.column);
      if (std::isnan(value) || sign * value >= sign * worst) continue;
      if (!std::equal(target.rows.begin(), target.rows.end(), row.labels.begin())) continue;
      worst = value;
      caveat = row.note.empty() ? "" : "; " + row.note;
    }
  }
  const bool met = sign * worst >= sign * target.bound;
  return {{target.claim, fmt::format("at {} {}", sign > 0 ? "least" : "most", target.bound)},
          {worst},
          std::isnan(worst) ? "not measured" : (met ? "met" : "MISSED") + caveat};
}

}  // namespace

Table targets(const Run& run) {
  Table table{.name = "targets",
              .title = run.quick ? "Targets, from a quick run that is too short to judge them"
                                 : "Targets, each for the worst of the rows that it covers",
              .labels = {"figure", "target"},
              .columns = {{.name = "measured", .digits = 4}}};
  for (const Target& target : project_targets()) table.rows.push_back(judge(target, run));
  return table;
}

}  // namespace lindley::perf
