// What the questions about a study return. The members have the names and meanings of the keys of
// the JSON. Where that lacks a key, a list is empty and a number is NaN.
#pragma once

#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "lindley/diagnose.hpp"
#include "lindley/optimize.hpp"

namespace lindley::study {

/// Where a computation runs, and how it is watched and stopped. A result keeps none of it.
struct Control {
  /// Called on the calling thread. Return false to stop with the result so far. Only a search has
  /// more to tell than `fraction`; otherwise `eig` is NaN.
  std::function<bool(const Progress&)> callback{};
  const std::atomic<bool>* interruption = nullptr;  ///< as in Problem::interrupted_by
  std::size_t threads = 0;                          ///< zero for the default
  std::shared_ptr<Team> team{};                     ///< all its members must ask the same question
};

struct File {
  std::string name;
  std::string bytes;
};

struct Report {
  std::vector<File> files;            ///< report.html, the CSV files and result.json
  std::vector<std::string> warnings;  ///< why a part of it is missing
};

struct Warning {
  std::string kind;
  std::string message;
};

class LINDLEY_API Result {
 public:
  std::string title;
  std::vector<Warning> warnings;
  bool interrupted = false;
  double seconds = NAN;

  /// What the program prints, with --json and without. Changing a member changes neither.
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string summary() const;
  /// What --out writes; for `check`, nothing. The figures need further estimates, which this
  /// process makes without any team. The callback may stop them, but is told no progress.
  [[nodiscard]] Report report(const Control& control = {}) const;

 private:
  friend struct Access;
  struct Content;
  std::shared_ptr<const Content> content_;
};

struct DoseVariable {
  std::size_t dose = 0;  ///< counted from 1
  std::string key;       ///< "amt" or "dur"
  double value = NAN;
  double gradient = NAN, gradient_se = NAN;
};

struct Precision {
  std::string parameter;
  double prior_cv = NAN, posterior_cv = NAN, posterior_cv_se = NAN;  ///< in percent
};

struct Schedule {
  std::vector<double> times;
  std::vector<DoseVariable> dose_variables;
  double eig = NAN, eig_se = NAN;  ///< in nats
  std::vector<Precision> precision;
};

struct Inspection : Result, Schedule {
  bool feasible = true;         ///< whether the times keep the constraints
  std::vector<double> typical;  ///< at each time, with every parameter at its median
};

struct Evaluation : Result, Schedule {
  bool feasible = true;
  std::vector<double> gradient, gradient_se;
};

struct Optimum : Result, Schedule {
  std::vector<Interval> windows;  ///< by time
  double information_kept = NAN, information_kept_se = NAN;
  Schedule start;
  std::vector<Schedule> local_optima;
  std::string stop_reason;
  std::uint64_t iterations = 0;
};

/// Its own schedule is the best.
struct Comparison : Result, Schedule {
  struct Entrant : Schedule {
    double difference = NAN, difference_se = NAN;  ///< from the first
    bool feasible = true;
  };
  std::vector<Entrant> schedules;
  Matrix pairwise_se;
};

/// Its own schedule is the largest.
struct Sweep : Result, Schedule {
  struct Step : Schedule {
    double gain = NAN, gain_se = NAN;  ///< over the step before
  };
  std::vector<Step> schedules;
};

struct Diagnosis : Result, Schedule {
  double beta = NAN, beta_se = NAN;
  std::vector<LevelDiagnosis> levels;
};

}  // namespace lindley::study
