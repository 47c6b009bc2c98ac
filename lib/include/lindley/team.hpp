// Processes that share one computation. `mpi_team`, in mpi.hpp, makes a team of a communicator.
//
// Every member makes the same calls with the same arguments, on a problem that is `shared_by` the
// team. They split the blocks of samples, and all get the bits that one process would.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lindley/export.h"

namespace lindley {

/// It serves one computation at a time, and communicates only on the thread that started that.
class LINDLEY_API Team {
 public:
  virtual ~Team() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::size_t rank() const = 0;

  /// Runs `work` on every member. If it throws on one, they all throw its message at their next
  /// meeting, so that none waits for ever. The errors of error.hpp keep their type. The library's
  /// entry points do this themselves; wrap them in it to cover your own code between them.
  void together(const std::function<void()>& work);

  /// A meeting: returns every member's message, by rank. Throws InputError on all members if their
  /// topics differ, which shows that they are out of step.
  std::vector<std::string> share(std::uint32_t topic, std::string_view message);

 private:
  /// The transport: every member's bytes, by rank.
  virtual std::vector<std::string> gather(const std::string& own) = 0;

  std::vector<std::string> meet(const std::string& letter);

  std::exception_ptr known_to_all_;
};

}  // namespace lindley
