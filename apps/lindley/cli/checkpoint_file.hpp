// The file of --checkpoint. What it holds is the library's affair.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/outcome.hpp"
#include "cli/request.hpp"
#include "files/file_lock.hpp"

namespace lindley::app {

class CheckpointFile {
 public:
  /// Without --checkpoint it does nothing. Throws InputError if the file cannot be read or written,
  /// if another run is using it, or if writing it would lose something.
  explicit CheckpointFile(const Request& request);

  /// Does the run, and then says how one that is not done can go on.
  Outcome around(const std::function<Outcome(const Checkpoints&)>& run);

 private:
  void write(const std::string& checkpoint);

  const Request& request_;
  std::string path_;
  std::optional<FileLock> lock_;  ///< on rank 0
  Checkpoints checkpoints_;
  std::string latest_;
  std::string write_error_;  ///< of the last attempt
};

}  // namespace lindley::app
