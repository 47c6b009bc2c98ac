// Judges a step by its error estimate, twice over:
//
//   each state        against itself, or against a floor once it is far below its peak
//   the observation   against the noise
//
// The floor lets a spent state, such as an emptied gut, stop holding the steps back. The second
// test keeps that from mattering, whatever function of the states is observed.
#pragma once

#include <cstddef>

#include "model/ode/rules.hpp"
#include "simd/rows.hpp"

namespace lindley::detail {

struct TrialStep {
  double end = 0;
  bool is_tiny = false;  ///< beside the whole solution, and any brief term
  /// Half the steps are spent, as when a rate is mere rounding. The observation must make do with
  /// less, and a run's verification tells whether that matters.
  bool is_overdue = false;
  ConstRows before, after, error;
  ConstRows first_rates;

  [[nodiscard]] Mask leaves_zero(std::size_t row, At at) const {
    return before[row][at] == 0 && first_rates[row][at] == 0;
  }
};

class ErrorControl {
 public:
  ErrorControl(OdeEvaluator& system, const OdeShape& shape, const StepRules& rules);

  /// The first `watched_rows` of the state count: the values, and perhaps their tangents.
  void start(std::size_t watched_rows, std::size_t lanes);
  void note_peaks(ConstRows state);

  /// As a share of what is allowed. It is infinite if a state is no number.
  double largest_error(const TrialStep& step);
  /// The state with the largest error of its own.
  [[nodiscard]] std::size_t worst_state(const TrialStep& step) const;

  /// The size of an error that the tolerance just allows in a row of the state.
  [[nodiscard]] Pack allowed_error(std::size_t row, Pack value, At at) const {
    return tolerance_of(row) * max(abs(value), floors_[row][at]);
  }

  /// Sets to zero, with its tangents, each value that is negative by no more than the step's error
  /// may be. A root or a power of an amount is then defined, as it is on the true solution.
  void clip(const TrialStep& step, Rows state) const;

 private:
  [[nodiscard]] double tolerance_of(std::size_t row) const {
    return row < states_ ? rules_.tolerance : rules_.tangent_tolerance;
  }
  [[nodiscard]] Pack own_error(const TrialStep& step, std::size_t row, Pack floor, At at) const;
  void excuse_leaving_zero(const TrialStep& step);
  double observed_error(const TrialStep& step);
  /// Of the values in `probe_`.
  void observe(const TrialStep& step, Row& observation);

  OdeEvaluator& system_;
  std::size_t states_;
  const StepRules& rules_;
  std::size_t watched_rows_ = 0;
  std::size_t lanes_ = 0;
  RowBuffer floors_;
  RowBuffer excused_;  ///< the part of each floor that holds for the observation too
  RowBuffer probe_;
};

}  // namespace lindley::detail
