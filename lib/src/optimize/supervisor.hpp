// Counts iterations, reports progress, and says when a limit or the callback ends the search.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "lindley/optimize.hpp"
#include "support/stopwatch.hpp"

namespace lindley::detail {

class Supervisor {
 public:
  Supervisor(const OptimizeOptions& options, const Effort& effort)
      : options_(options), effort_(effort) {}

  /// Call after each iteration. `fraction` is the search's own guess at its progress.
  void count(std::span<const double> design, double eig, double fraction = 0);

  /// Tells the callback, without counting an iteration. Returns whether to go on.
  bool report(std::span<const double> design, double eig, double fraction);

  /// For a search that has run out of iterations of its own.
  void give_up() { reason_ = reason_.value_or(StopReason::iterations); }

  [[nodiscard]] bool running() const { return !reason_; }
  [[nodiscard]] bool cancelled() const { return reason_ == StopReason::callback; }
  [[nodiscard]] StopReason reason() const { return reason_.value_or(StopReason::converged); }
  [[nodiscard]] std::uint64_t iterations() const { return iterations_; }
  [[nodiscard]] double fraction() const { return fraction_; }
  [[nodiscard]] double last_eig() const { return eig_; }
  [[nodiscard]] double seconds() const { return stopwatch_.seconds(); }

 private:
  const OptimizeOptions& options_;
  const Effort& effort_;
  Stopwatch stopwatch_;
  std::uint64_t iterations_ = 0;
  double fraction_ = 0;
  double eig_ = 0;
  std::optional<StopReason> reason_;
};

}  // namespace lindley::detail
