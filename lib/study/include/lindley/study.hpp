// A pharmacokinetic study, and the questions that can be asked of it: all that the program does,
// as a library. Link with lindley::study. Like the engine it prints nothing, writes no file,
// installs no signal handler, and gives the same bits for one seed on any number of threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lindley/error.hpp"
#include "lindley/optimize.hpp"
#include "lindley/study/description.hpp"
#include "lindley/study/results.hpp"

namespace lindley::study {

inline constexpr std::size_t most_samples = 10'000;

/// A change to one key of a study, as by --set.
struct Change {
  std::string key;    ///< such as "error.additive_sd" or "dose.2.amt"
  std::string value;  ///< TOML, or else plain text; if empty, the key is removed
};

struct TableOptions {
  std::optional<std::string> id{};  ///< the one subject to take
};

/// What was written down about a study. It never changes, and is cheap to copy. A table or a change
/// may supply what a file lacks, so only the syntax is checked at once, and the rest by whatever
/// uses the study. Either way the error is an InputError with the place, the value and the rule.
class LINDLEY_API Study {
 public:
  explicit Study(const Description& description);
  static Study from_file(const std::string& path);
  /// Messages call the text by `name`.
  static Study from_text(std::string_view toml, const std::string& name = "study");
  /// A move is a copy, so that no study is ever empty.
  Study(const Study&) = default;
  Study& operator=(const Study&) = default;

  [[nodiscard]] Study with(const std::vector<Change>& changes) const;
  /// Unlike the study's own times, these may be rated even if they break its constraints.
  [[nodiscard]] Study with_times(const std::vector<double>& times) const;
  /// Doses and times from a NONMEM-style table. Changes have the last word, also earlier ones.
  /// Only `compare` takes several tables, or subjects that differ.
  [[nodiscard]] Study with_table_file(const std::string& path,
                                      const TableOptions& options = {}) const;
  [[nodiscard]] Study with_table_text(std::string_view text, const std::string& name = "table",
                                      const TableOptions& options = {}) const;

  /// For questions to the engine itself. A design lists the times, then the dose variables.
  [[nodiscard]] Problem problem() const;
  [[nodiscard]] std::vector<double> design() const;

 private:
  friend struct Access;
  struct Content;
  explicit Study(std::shared_ptr<const Content> content);
  std::shared_ptr<const Content> content_;
};

// The options have the meanings and defaults of the program's, and the method is the study's.
// Each question throws InputError or ModelError, or Interrupted if there is no result at all.

struct CheckOptions {
  Control control{};
};

/// Validates the study, and says how it was understood.
LINDLEY_API Inspection check(const Study& study, const CheckOptions& options = {});

struct EvaluateOptions {
  bool gradient = false;
  std::optional<double> tolerance{};       ///< the standard error of the EIG to run to
  std::optional<std::uint64_t> samples{};  ///< outer samples to draw instead
  std::uint64_t seed = default_seed;
  Control control{};
};

/// The expected information gain (EIG) of the study's times.
LINDLEY_API Evaluation evaluate(const Study& study, const EvaluateOptions& options = {});

struct CompareOptions {
  std::vector<std::vector<double>> times{};
  std::optional<double> tolerance{};  ///< of each difference from the first
  std::optional<std::uint64_t> samples{};
  std::uint64_t seed = default_seed;
  Control control{};
};

/// Rates each subject of the study's tables, then each list of `times`, on common random numbers.
/// A single schedule is compared with the study's own.
LINDLEY_API Comparison compare(const Study& study, const CompareOptions& options);

struct OptimizeOptions {
  std::optional<double> tolerance{};
  std::uint64_t seed = default_seed;
  Checkpoints checkpoints{};  ///< their text is that of the program's --checkpoint file
  Control control{};
};

/// The times with the highest EIG. Throws CheckpointError too.
LINDLEY_API Optimum optimize(const Study& study, const OptimizeOptions& options = {});

struct SweepOptions {
  std::optional<std::size_t> from{};  ///< unset for 1, or the number of fixed times
  std::optional<std::size_t> to{};    ///< unset for as many as the study has
  std::optional<double> tolerance{};
  std::uint64_t seed = default_seed;
  Checkpoints checkpoints{};
  Control control{};
};

/// The best times for each number of samples. Throws CheckpointError too.
LINDLEY_API Sweep sweep(const Study& study, const SweepOptions& options = {});

struct DiagnoseOptions {
  std::optional<std::size_t> levels{};
  std::optional<std::uint64_t> samples{};  ///< at each level
  std::uint64_t seed = default_seed;
  Control control{};
};

/// How the multilevel gradient converges at the study's times.
LINDLEY_API Diagnosis diagnose(const Study& study, const DiagnoseOptions& options = {});

/// Whether the run that saved a checkpoint has nothing left to do. Throws CheckpointError.
LINDLEY_API bool is_finished(const std::string& checkpoint);

/// A result.json: all that it takes to get the same result again.
struct Record {
  std::string path;
  std::string json;
  std::string command;
  Study study;
  std::vector<Change> options;  ///< as on the command line, such as {"times", "1.0, 4.0"}
};

/// Throws InputError.
LINDLEY_API Record read_record(const std::string& path);

/// Nothing if the result has the recorded numbers to the last bit, and otherwise a warning.
LINDLEY_API std::optional<std::string> discrepancy(const Result& result, const Record& record);

/// Whether a file is the folder's result.json, or one that came with it and has not changed since.
/// Nobody's work is lost if a new report replaces such a file.
LINDLEY_API bool is_from_earlier_run(const std::string& folder, const std::string& name);

/// The studies that `lindley init` offers.
struct Example {
  std::string name;
  std::string title;
  std::string text;
};
LINDLEY_API std::vector<Example> examples();

/// "did you mean b?" or "expected a, b or c", so that a front end can word its refusals like ours.
LINDLEY_API std::string suggestion(std::string_view given, const std::vector<std::string>& words);

}  // namespace lindley::study
