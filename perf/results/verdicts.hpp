// Judgements on a run. They are tables too.
#pragma once

#include <cstddef>

#include "results/run.hpp"

namespace lindley::perf {

/// The project's targets for speed and memory, each noted as met, missed or not measured.
Table targets(const Run& run);

struct Comparison {
  Table changes;  ///< the figures that moved by more than the threshold
  std::size_t compared = 0;
  std::size_t regressions = 0;
};

/// Compares the figures that both runs have, and whose column has a direction. It leaves out tables
/// whose methods differ, and timed columns if the machines differ; the title says so. A `threshold`
/// of 0.25 allows a factor of 1.25 either way.
Comparison compare_runs(const Run& saved, const Run& run, double threshold);

}  // namespace lindley::perf
