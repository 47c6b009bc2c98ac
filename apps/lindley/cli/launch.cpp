#include "cli/launch.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <string_view>

#include "lindley/error.hpp"

namespace lindley::app {
namespace {

// Open MPI's launcher; those of MPICH, Intel and Flux; MVAPICH's.
constexpr std::array size_variables{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"};
// Any launcher that speaks PMIx or PMI, and Cray's two.
constexpr std::array rank_variables{"PMIX_RANK", "PMI_RANK", "PMI_ID", "PALS_RANKID",
                                    "ALPS_APP_PE"};

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_set(const char* name) { return !variable(name).empty(); }

std::string assignment_of(const char* name) {
  constexpr std::size_t most_shown = 120;
  const std::string value(variable(name));
  return name + ("=" + value.substr(0, most_shown)) + (value.size() > most_shown ? "..." : "");
}

/// Zero if it is not set.
std::size_t number_in(const char* name, std::size_t least = 0) {
  if (!is_set(name)) return 0;
  const std::string_view text = variable(name);
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error == std::errc{} && end == text.end() && number >= least) return number;
  throw InputError(assignment_of(name) + ": must be a whole number from " + std::to_string(least) +
                   "; to ignore the launcher, set " + opt_out_variable + "=1");
}

/// The script of sbatch and the shell of salloc see the job's SLURM_NTASKS too, but run only once.
/// They are in no step, or in one with a reserved number.
const char* size_variable_of_srun() {
  constexpr std::size_t first_reserved_step = 0xfffffff0;
  const char* step = is_set("SLURM_STEP_ID") ? "SLURM_STEP_ID" : "SLURM_STEPID";
  if (variable(step).starts_with('-') || number_in(step) >= first_reserved_step) return nullptr;
  if (is_set("SLURM_STEP_NUM_TASKS")) return "SLURM_STEP_NUM_TASKS";
  const bool is_in_step = is_set(step) || number_in("SLURM_PROCID") > 0;
  return is_in_step && is_set("SLURM_NTASKS") ? "SLURM_NTASKS" : nullptr;
}

std::optional<Launch> launch_of(const char* size, bool can_connect_them) {
  const std::size_t tasks = number_in(size, 1);
  if (tasks == 1) return {};
  return Launch{
      .evidence = assignment_of(size), .tasks = tasks, .can_connect_them = can_connect_them};
}

}  // namespace

std::optional<Launch> announced_launch() {
  if (is_set(opt_out_variable) && variable(opt_out_variable) != "0") return {};
  // An MPI's launcher comes first: within Slurm, it starts its own helpers with srun.
  for (const char* size : size_variables) {
    if (is_set(size)) return launch_of(size, true);
  }
  const auto* const rank = std::ranges::find_if(rank_variables, is_set);
  const bool has_rank = rank != rank_variables.end();
  if (const char* size = size_variable_of_srun()) {
    // With one task there, a rank can only come from another launcher within that step.
    if (!has_rank || number_in(size) > 1) return launch_of(size, has_rank);
  }
  if (!has_rank) return {};
  return Launch{.evidence = assignment_of(*rank), .tasks = number_in(*rank) + 1};
}

}  // namespace lindley::app
