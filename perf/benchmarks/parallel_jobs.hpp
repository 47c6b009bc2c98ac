#pragma once

#include <string>
#include <utility>
#include <vector>

#include "benchmarks/benchmarks.hpp"
#include "subjects/job.hpp"

namespace lindley::perf {

/// The jobs whose scaling is both measured and projected: two with large loops, two with small.
inline std::vector<std::pair<std::string, Job>> parallel_jobs(const Settings& settings) {
  return {{"nested gradient", {"nested M=1", settings.scaled(262144)}},
          {"default gradient", {"default", settings.scaled(32768)}},
          {"goda2022 ascent", {"goda2022", 2000, settings.scaled(128)}},
          {"default search", {"default"}}};
}

}  // namespace lindley::perf
