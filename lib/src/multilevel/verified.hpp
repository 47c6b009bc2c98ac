// A model that is only computed approximately errs outside any standard error. So a run first makes
// a small estimate twice, on common random numbers: with the model that it would use, and with a
// much finer one. It refines until the two agree, and no standard error is less than their
// distance.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "multilevel/rounds.hpp"

namespace lindley::detail {

/// For a question whose answer is not the EIG itself, and is wanted to two or three digits.
inline constexpr double side_tolerance = 5e-3;
inline constexpr std::uint64_t side_samples = 64;

/// What to verify to. A run of so many samples seldom gets a smaller standard error than this.
inline double tolerance_of(const Target& target) {
  return target.samples ? 0.1 / std::sqrt(static_cast<double>(*target.samples)) : target.tolerance;
}

class Verified {
 public:
  /// Starts at the model's coarsest version, with nothing verified. `given` must outlive this.
  Verified(const Problem& given, std::uint64_t seed, Effort& effort);

  /// Refines until the EIG errs by far less than `tolerance` at this design. Returns the error
  /// that it found at first. An exact model is left alone, at no cost.
  double verify(std::span<const double> design, Output output, double tolerance,
                std::uint64_t samples = 256);

  /// To compute with. It changes with each refinement.
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] bool is_exact() const { return is_exact_; }

  /// At the last design: a standard error that covers the model's error too.
  [[nodiscard]] double covering(double se, std::size_t output = 0) const;
  /// Adds a warning if no refinement could be verified there.
  void warn(std::vector<Warning>& warnings) const;
  /// Both of those.
  [[nodiscard]] Outcome covering(Outcome outcome) const;

 private:
  double refine(const Job& job, Output output, double tolerance);
  /// On this member of the team alone, since a failure in here need not end the run.
  Tallies estimate(const Problem& problem, const Job& job, Output output);

  const Problem& given_;
  Key key_;
  Effort& effort_;
  Problem problem_;
  bool is_exact_ = true;
  int refinement_ = 0;
  std::vector<double> errors_;  ///< by output
  std::optional<Warning> doubt_;
};

}  // namespace lindley::detail
