// A simulation code on three ranks that gives parts of its world to the library.
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

#include "lindley/black_box.hpp"
#include "lindley/mpi.hpp"
#include "lindley/optimize.hpp"

namespace {

lindley::Problem decay(bool is_broken) {
  const lindley::Prior prior({{"rate", lindley::LogNormal{1, 0.3}}});
  const auto solve = [is_broken](const lindley::BlackBoxCall& call) {
    if (is_broken) throw std::runtime_error("no mesh");
    call.mean[0] = std::exp(-call.parameters[0] * call.design[0]);
  };
  return {prior, lindley::black_box_response(prior, {.observations = 1}, solve, {{{0, 5}}}),
          lindley::MixedNoise{.additive_variance = 0.01}};
}

std::vector<double> best_of(const lindley::Problem& problem, std::uint64_t seed) {
  const lindley::Optimum best =
      lindley::optimize(problem, std::vector{3.0}, lindley::Region::box(1, {0, 5}),
                        {.tolerance = 0.005, .seed = seed});
  return {best.design[0], best.eig, best.eig_se};
}

void expect(bool condition, const char* what) {
  if (condition) return;
  std::fprintf(stderr, "failed: %s\n", what);
  MPI_Abort(MPI_COMM_WORLD, 1);
}

}  // namespace

int main() try {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  const int group = rank / 2;
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, group, rank, &part);

  const auto own = lindley::mpi_team(part);  // outlives MPI, which must do no harm
  expect(own->size() == (group == 0 ? 2 : 1), "a team has the size of its communicator");
  expect(best_of(decay(false).shared_by(own), group) == best_of(decay(false), group),
         "two teams at once each get the bits of one process");

  const auto world = lindley::mpi_team(MPI_COMM_WORLD);
  std::string message;
  try {
    best_of(decay(rank == 1).shared_by(world), 0);
  } catch (const lindley::ModelError& error) {
    message = error.what();
    expect(error.parameters().size() == 1, "the error keeps its parameters");
  }
  expect(message.starts_with("on rank 1: ") && message.find("no mesh") != std::string::npos,
         "one rank's error reaches all");
  expect(best_of(decay(false).shared_by(world), 0) == best_of(decay(false), 0),
         "the team works after an error");

  MPI_Comm_free(&part);
  MPI_Finalize();
} catch (const std::exception& error) {
  expect(false, error.what());
}
