// A team of MPI ranks. Link `lindley::mpi`. All of it is in this header, so that it is compiled
// against your own MPI, and the library needs none.
#pragma once

#include <climits>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include <mpi.h>

#include "lindley/error.hpp"
#include "lindley/team.hpp"

namespace lindley {
namespace mpi_detail {

class Ranks final : public Team {
 public:
  explicit Ranks(MPI_Comm communicator) {
    int initialized = 0;
    MPI_Initialized(&initialized);
    if (initialized == 0) throw InputError("MPI must be initialised before a team is made");
    if (communicator == MPI_COMM_NULL) throw InputError("the communicator is MPI_COMM_NULL");
    check(MPI_Comm_dup(communicator, &communicator_));
    check(MPI_Comm_size(communicator_, &size_));
    check(MPI_Comm_rank(communicator_, &rank_));
  }
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  ~Ranks() override {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (finalized == 0) MPI_Comm_free(&communicator_);
  }

  [[nodiscard]] std::size_t size() const override { return static_cast<std::size_t>(size_); }
  [[nodiscard]] std::size_t rank() const override { return static_cast<std::size_t>(rank_); }

 private:
  static void check(int status) {
    if (status != MPI_SUCCESS)
      throw std::runtime_error("MPI failed with the code " + std::to_string(status));
  }

  std::vector<std::string> gather(const std::string& own) override {
    const std::uint64_t length = own.size();
    std::vector<std::uint64_t> lengths(size());
    check(MPI_Allgather(&length, 1, MPI_UINT64_T, lengths.data(), 1, MPI_UINT64_T, communicator_));

    std::vector<int> counts;
    std::vector<int> offsets;
    std::uint64_t total = 0;
    for (const std::uint64_t each : lengths) {
      offsets.push_back(static_cast<int>(total));
      counts.push_back(static_cast<int>(each));
      total += each;
    }
    if (total > INT_MAX) throw std::runtime_error("the ranks have over 2 GB to exchange at once");
    std::string all(total, '\0');
    check(MPI_Allgatherv(own.data(), counts[rank()], MPI_BYTE, all.data(), counts.data(),
                         offsets.data(), MPI_BYTE, communicator_));

    std::vector<std::string> parts;
    for (std::size_t r = 0; r < size(); ++r)
      parts.push_back(all.substr(static_cast<std::size_t>(offsets[r]), lengths[r]));
    return parts;
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int size_ = 0;
  int rank_ = 0;
};

}  // namespace mpi_detail

/// All ranks of the communicator call this. The team works on a duplicate of it, so your own
/// messages are safe. MPI_THREAD_FUNNELED is enough if the main thread calls the library.
inline std::shared_ptr<Team> mpi_team(MPI_Comm communicator) {
  return std::make_shared<mpi_detail::Ranks>(communicator);
}

}  // namespace lindley
