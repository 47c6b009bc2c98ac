#include "cli/ranks.hpp"

#include <algorithm>
#include <string>
#include <string_view>

#include "cli/launch.hpp"
#include "lindley/error.hpp"

#ifdef LINDLEY_HAS_MPI
#include "lindley/mpi.hpp"
#endif

namespace lindley::app {
namespace {

std::shared_ptr<Team> world;

[[noreturn]] void refuse_launch(const Launch& launch, const std::string& reason) {
  throw InputError(launch.evidence + ": this is one of several tasks, but " + reason +
                   ". To let each task do a whole run of its own, set " + opt_out_variable + "=1");
}

#ifdef LINDLEY_HAS_MPI
void end_mpi() { MPI_Finalize(); }

/// Such as "Open MPI v4.1.4".
std::string name_of_mpi() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  return text.substr(0, text.find_first_of(std::string_view(",\n\0", 3)));
}

std::shared_ptr<Team> start_mpi(const Launch& launch) {
  const std::string remedy = "; use the mpirun of " + name_of_mpi() +
                             ", or srun with the --mpi that suits it, such as --mpi=pmix";
  if (!launch.can_connect_them) refuse_launch(launch, "srun has not connected them" + remedy);
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  // Under a launcher that it does not know, an MPI makes each task a world of its own.
  std::shared_ptr<Team> team = mpi_team(MPI_COMM_WORLD);
  const std::size_t size = team->size();
  if (size >= launch.tasks) return team;
  team.reset();
  end_mpi();
  refuse_launch(launch, "MPI counts only " + std::to_string(size) + remedy);
}
#else
void end_mpi() {}

std::shared_ptr<Team> start_mpi(const Launch& launch) {
  if (launch.tasks == 1) return nullptr;
  refuse_launch(launch, "this build has no MPI; start one task, or build with -DLINDLEY_MPI=ON");
}
#endif

}  // namespace

Ranks::Ranks() {
  if (const std::optional<Launch> launch = announced_launch()) world = start_mpi(*launch);
}

Ranks::~Ranks() {
  if (!world) return;
  world.reset();
  end_mpi();
}

std::shared_ptr<Team> Ranks::team() { return world; }

bool Ranks::is_first() { return !world || world->rank() == 0; }

void Ranks::together(const std::function<void()>& work) { world ? world->together(work) : work(); }

bool Ranks::any(bool own) {
  return world ? std::ranges::count(world->share(0, own ? "y" : "n"), "y") > 0 : own;
}

}  // namespace lindley::app
