// What the machine, its container and the launcher leave to this process. A CPU is what the kernel
// schedules on: a core, or one of its hardware threads.
#pragma once

#include <cstddef>
#include <optional>

#include "lindley/result.hpp"

namespace lindley::detail {

struct Host {
  std::size_t bound_cpus = 1;    ///< those that this process is bound to
  std::size_t granted_cpus = 1;  ///< those that it could be bound to: its job's or container's
  std::size_t cpus_per_core = 1;
  std::optional<double> quota{};  ///< in CPUs
  std::size_t ranks = 1;          ///< the processes of this launch that share all of that

  /// As many as the binding and a share of the quota keep busy.
  [[nodiscard]] std::size_t default_threads() const;
  /// A warning if binding holds each rank to one core, and so leaves at least half of them idle.
  [[nodiscard]] std::optional<Warning> idle_cores() const;
};

/// As it was on the first call, since oneTBB too looks only once.
const Host& this_host();

}  // namespace lindley::detail
