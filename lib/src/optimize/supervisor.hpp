// Counts iterations, reports progress, and says when a limit or the callback ends the search.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lindley/optimize.hpp"
#include "support/archive.hpp"
#include "support/stopwatch.hpp"

namespace lindley::detail {

class Supervisor {
 public:
  /// `team` may be null.
  Supervisor(const OptimizeOptions& options, Team* team, Effort& effort)
      : options_(options), team_(team), effort_(effort) {}

  /// Call after each iteration. `fraction` is the search's own guess at its progress.
  void count(std::span<const double> design, double eig, double fraction = 0);

  /// Tells the callback, without counting an iteration. Returns whether to go on.
  bool report(std::span<const double> design, double eig, double fraction);

  /// For a search that has run out of iterations of its own.
  void give_up() { reason_ = reason_.value_or(StopReason::iterations); }

  /// For a search that was interrupted in the middle of its work.
  void cancel() { reason_ = StopReason::callback; }

  [[nodiscard]] bool running() const { return !reason_; }
  [[nodiscard]] bool cancelled() const { return reason_ == StopReason::callback; }
  /// Stopped by something that another run would not meet at the same point.
  [[nodiscard]] bool interrupted() const { return cancelled() || reason_ == StopReason::time; }
  [[nodiscard]] StopReason reason() const { return reason_.value_or(StopReason::converged); }
  [[nodiscard]] std::uint64_t iterations() const { return iterations_; }
  [[nodiscard]] double fraction() const { return fraction_; }
  [[nodiscard]] double last_eig() const { return eig_; }
  [[nodiscard]] const std::vector<double>& last_design() const { return design_; }
  /// With those before a checkpoint.
  [[nodiscard]] double seconds() const { return earlier_seconds_ + stopwatch_.seconds(); }

  void archive(Archive& archive);

 private:
  const OptimizeOptions& options_;
  Team* team_;
  Effort& effort_;
  Stopwatch stopwatch_;
  double earlier_seconds_ = 0;
  std::uint64_t iterations_ = 0;
  double fraction_ = 0;
  double eig_ = 0;
  std::vector<double> design_;
  std::optional<StopReason> reason_;
};

}  // namespace lindley::detail
