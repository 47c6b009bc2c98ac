// Where the rates' terms in the time can change quickly, read from the equations themselves, so
// that no step passes over one however brief it is. There are two kinds of signal:
//
//   marks    zero where a term may peak or switch: t - 30 in exp(-((t - 30) / w)^2). A step ends
//            where one changes sign.
//   paces    the scaled argument of exp, tanh, sin or cos, held constant where the function no
//            longer moves. None changes by more than 1 in a step.
//
// A state that only counts the time is the time.
#pragma once

#include <cstddef>
#include <vector>

#include "equations/machine.hpp"
#include "equations/system.hpp"

namespace lindley::equations {

struct TimeTerms {
  explicit TimeTerms(System& system);
  TimeTerms() = default;

  std::size_t marks = 0;
  Tape signals;  ///< the marks, then the paces
};

/// One thread's workspace.
class TimeTermWatch {
 public:
  explicit TimeTermWatch(const TimeTerms& terms);

  void prepare(ConstRows parameters, std::size_t lanes);
  /// As OdeEvaluator::safe_reach.
  double safe_reach(double from, double to);

 private:
  void signals_at(double time, std::vector<Row>& signals);
  /// Given the signals at both times in `start_` and `high_`. It leaves those of its result in
  /// `high_`.
  double short_of_a_mark(double low, double high);
  /// Where the first mark changes sign between two times, as a share of the way along straight
  /// lines. Above 1 if none does.
  [[nodiscard]] double first_crossing(ConstRows before, ConstRows after) const;
  [[nodiscard]] bool keeps_pace(ConstRows before, ConstRows after) const;

  const TimeTerms& terms_;
  Machine machine_;
  std::size_t lanes_ = 0;
  std::vector<Row> start_, low_, high_, middle_;
};

}  // namespace lindley::equations
