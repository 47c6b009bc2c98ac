// The file of --checkpoint. It is JSON, and holds what the run is about, the library's checkpoint
// of each search so far, and the trace for the report.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "answers/trace.hpp"
#include "cli/input.hpp"
#include "cli/outcome.hpp"
#include "files/file_lock.hpp"
#include "output/json_text.hpp"

namespace lindley::app {

class CheckpointFile {
 public:
  /// Without --checkpoint it does nothing. Throws InputError if the file cannot be resumed or
  /// written, if another run is using it, or if writing it would lose something.
  CheckpointFile(const Request& request, const Input& input);

  /// For a search, by its number in the run. The result refers to this object.
  Checkpoints of_search(std::size_t search);
  Trace& trace() { return trace_; }

  /// Does the run. Then it marks one that is done, or says how one that is not can go on.
  Outcome around(const std::function<Outcome()>& run);

 private:
  void resume();
  void check_replaceable() const;
  void store(std::size_t search, const std::string& checkpoint);
  void write();

  const Request& request_;
  bool has_time_limit_;
  std::optional<FileLock> lock_;  ///< on rank 0
  Json content_;
  Trace trace_;
  std::vector<std::string> notes_;
  std::string write_error_;  ///< of the last attempt
};

}  // namespace lindley::app
