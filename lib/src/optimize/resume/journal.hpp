// How a search is resumed. Each long loop is a stage, which names its variables and notes them
// after every pass:
//
//   const auto note = journal.stage("refine", climbers, batch);
//   while (...) { ...; note(); }
//
// A resumed search runs from the top again. Opening a stage restores its last note, so a finished
// loop ends at once and an unfinished one goes on. Random numbers are keyed, and have no state. The
// little work between stages is simply done again.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "optimize/resume/checkpoint.hpp"
#include "optimize/supervisor.hpp"
#include "support/archive.hpp"

namespace lindley::detail {

class Journal {
 public:
  using Fields = std::function<void(Archive&)>;

  /// `common` is the state that outlives the stages, and goes into every note. `identity` is asked
  /// for only if there are checkpoints. Throws CheckpointError for one that cannot be resumed.
  Journal(const Checkpoints& settings, const Supervisor& supervisor, Fields common,
          const std::function<std::vector<Record>()>& identity, bool is_model_exact);

  /// The design to set out from, if an older checkpoint has put one in place of the start.
  [[nodiscard]] std::optional<std::vector<double>> origin() const;
  /// The best design of the last note, if there is one.
  [[nodiscard]] std::optional<std::vector<double>> design() const;

  /// Returns the function that takes a note. It refers to the variables.
  [[nodiscard]] std::function<void()> stage(std::string_view name, auto&... variables) {
    return open(name, [&variables...](Archive& archive) { archive(variables...); });
  }

  /// Saves for the last time. An interruption does so at once, since a kill may follow.
  void finish();

 private:
  void save();
  [[nodiscard]] std::optional<std::vector<double>> numbers_of(std::size_t record) const;
  std::function<void()> open(std::string_view name, Fields fields);
  void note(std::size_t stage, const Fields& fields);

  const Checkpoints& settings_;
  const Supervisor& supervisor_;
  Fields common_;
  std::vector<Record> records_;
  std::size_t design_record_ = 0;
  std::size_t next_stage_ = 0;
  Stopwatch since_saved_;
  bool finished_ = false;
};

}  // namespace lindley::detail
