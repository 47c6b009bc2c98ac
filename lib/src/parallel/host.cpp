#include "parallel/host.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <span>
#include <string>
#include <system_error>
#include <thread>

#include <oneapi/tbb/info.h>
#include <sched.h>

#include "parallel/cpu_quota.hpp"

namespace lindley::detail {
namespace {

/// The kernel cuts any mask down to the CPUs of the job or container. A thread of its own asks, so
/// that no binding of the caller's changes.
std::size_t count_granted_cpus() try {
  int count = 0;
  std::thread([&count] {
    std::array<cpu_set_t, 8> mask{};
    std::ranges::fill(std::as_writable_bytes(std::span(mask)), std::byte{0xff});
    if (sched_setaffinity(0, sizeof mask, mask.data()) == 0 &&
        sched_getaffinity(0, sizeof mask, mask.data()) == 0)
      count = CPU_COUNT_S(sizeof mask, mask.data());
  }).join();
  return static_cast<std::size_t>(count);
} catch (const std::system_error&) {
  return 0;
}

/// From a mask such as "00000001,00000001".
std::size_t count_cpus_per_core() {
  std::ifstream mask("/sys/devices/system/cpu/cpu" + std::to_string(sched_getcpu()) +
                     "/topology/thread_siblings");
  int count = 0;
  for (std::string word; std::getline(mask, word, ',');)
    count += std::popcount(std::strtoul(word.c_str(), nullptr, 16));
  return static_cast<std::size_t>(std::max(count, 1));
}

/// By the launchers of Open MPI, MPICH and Intel, MVAPICH, Cray and Slurm. Slurm's is last, since
/// the others run within it. Its list, such as "4(x2),3", starts with a typical machine.
std::size_t count_local_ranks() {
  for (const char* name :
       {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_LOCAL_SIZE",
        "PALS_LOCAL_SIZE", "SLURM_STEP_TASKS_PER_NODE"}) {
    if (const char* count = std::getenv(name))
      return static_cast<std::size_t>(std::max(1L, std::strtol(count, nullptr, 10)));
  }
  return 1;
}

Host survey_host() {
  const auto bound = static_cast<std::size_t>(tbb::info::default_concurrency());
  Host host{.bound_cpus = bound,
            .granted_cpus = bound,
            .cpus_per_core = count_cpus_per_core(),
            .quota = cpu_quota(),
            .ranks = count_local_ranks()};
  if (bound <= host.cpus_per_core) host.granted_cpus = std::max(bound, count_granted_cpus());
  return host;
}

/// Rounded up, so that all of the quota can be used.
std::size_t within_quota(std::size_t cpus, std::optional<double> quota, std::size_t sharers) {
  if (!quota) return cpus;
  return static_cast<std::size_t>(std::min<double>(cpus, std::ceil(*quota / sharers)));
}

}  // namespace

std::size_t Host::default_threads() const { return within_quota(bound_cpus, quota, ranks); }

std::optional<Warning> Host::idle_cores() const {
  const std::size_t available = within_quota(granted_cpus, quota, 1);
  const std::size_t used = ranks == 1 ? bound_cpus : ranks * cpus_per_core;
  if (bound_cpus > cpus_per_core || 2 * used > available) return {};
  const std::string who =
      ranks == 1 ? "this process" : "each of the " + std::to_string(ranks) + " ranks here";
  return Warning{Warning::Kind::idle_cores,
                 who + " is bound to one core, although " + std::to_string(available) +
                     " CPUs are available; to use them, give mpirun --bind-to none or srun "
                     "--cpu-bind=none, unset OMP_PROC_BIND and OMP_PLACES, or widen the taskset. "
                     "If one core is meant, ask for one thread"};
}

const Host& this_host() {
  static const Host host = survey_host();
  return host;
}

}  // namespace lindley::detail
