// What a launcher, such as mpirun or srun, tells a process through the environment.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace lindley::app {

inline constexpr const char* opt_out_variable = "LINDLEY_NO_MPI";

struct Launch {
  std::string evidence;          ///< such as "PMI_SIZE=4"
  std::size_t tasks = 1;         ///< the least that there are: some launchers give only a rank
  bool can_connect_them = true;  ///< whether it offers MPI a way to find the others
};

/// Nothing if this process is known to be alone, or is told to act so. Throws InputError.
std::optional<Launch> announced_launch();

}  // namespace lindley::app
