// The checkpoint of a whole run. It is JSON, and holds what the run is about, the engine's
// checkpoint of each search so far, and the trace for the report.
#pragma once

#include <cstddef>
#include <string>

#include "answers/trace.hpp"
#include "output/json_text.hpp"

namespace lindley::study_impl {

class RunCheckpoint {
 public:
  /// Throws CheckpointError if the one to resume is damaged, or that of another run.
  RunCheckpoint(const Checkpoints& wanted, Json description);

  /// For a search, by its number in the run. The result refers to this object.
  Checkpoints of_search(std::size_t search);
  Trace& trace() { return trace_; }
  /// Saves it once more, with whether anything is left to do.
  void close(bool finished);

 private:
  void resume(const std::string& text);
  void store(std::size_t search, const std::string& checkpoint);
  void save() const;

  const Checkpoints& wanted_;
  Json content_;
  Trace trace_;
};

}  // namespace lindley::study_impl
