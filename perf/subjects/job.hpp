// One computation to time, as plain data, so that other processes can be asked to run it too.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "probes/system.hpp"
#include "probes/timing.hpp"

namespace lindley::perf {

/// The names and sizes are those of `load` and `method_named`.
struct Job {
  std::string method;
  std::uint64_t samples = 0;     ///< outer samples in each gradient; zero for the default search
  std::uint64_t iterations = 0;  ///< of the paper's ascent; zero for a single gradient
  std::string study = "ryan";
  std::size_t observations = 0;
  std::size_t parameters = 0;
  double tolerance = 0;       ///< of the default search; zero for its own
  std::uint64_t repeats = 1;  ///< the time is their mean
};

/// Reads the study now, so that only the computation is timed.
Timed prepare(const Job& job);

struct Footprint {
  Effort effort;
  double peak_megabytes = 0;
};

/// The fastest of `rounds` runs in a new process, or in those that `launcher` starts.
Footprint run_apart(const Job& job, int threads, int rounds, Command launcher = {});

/// The other end of `run_apart`, which passes `request` to the option --serve.
void serve(const std::string& request);

}  // namespace lindley::perf
