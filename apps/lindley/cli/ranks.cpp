#include "cli/ranks.hpp"

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "lindley/error.hpp"

#ifdef LINDLEY_HAS_MPI
#include "lindley/mpi.hpp"
#endif

namespace lindley::app {
namespace {

std::shared_ptr<Team> world;

/// By the variables of Open MPI's launcher, of MPICH's, and of any that speaks PMIx, as Slurm can.
bool has_other_ranks() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* size = std::getenv(name)) return std::string_view(size) != "1";
  }
  return std::getenv("PMIX_RANK") != nullptr;
}

#ifdef LINDLEY_HAS_MPI
std::shared_ptr<Team> start_mpi() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  return mpi_team(MPI_COMM_WORLD);
}

void end_mpi() { MPI_Finalize(); }
#else
std::shared_ptr<Team> start_mpi() {
  throw InputError("this build has no MPI, so each rank would do all the work; see LINDLEY_MPI");
}

void end_mpi() {}
#endif

}  // namespace

Ranks::Ranks() {
  if (has_other_ranks()) world = start_mpi();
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
