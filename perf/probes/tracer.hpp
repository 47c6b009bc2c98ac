#pragma once

#include "probes/timing.hpp"
#include "results/task_graph.hpp"

namespace lindley::perf {

/// Runs `work` on one thread, and times every parallel loop and every piece in it.
TaskGraph trace_tasks(const Timed& work);

}  // namespace lindley::perf
