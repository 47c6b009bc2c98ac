// Dormand and Prince's adaptive 5(4) method on a batch, with dense output. All lanes take the same
// steps, so a step is a few passes over whole rows. The tangents ride along, which makes them the
// exact derivatives of the computed solution.
#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "lindley/ode.hpp"
#include "model/ode/dosing.hpp"
#include "model/ode/error_control.hpp"
#include "model/ode/lookout.hpp"

namespace lindley::detail {

class Stepper {
 public:
  Stepper(OdeEvaluator& system, const OdeShape& shape, const OdeSettings& settings,
          const StepRules& rules);
  ~Stepper();

  /// Starts a batch, whose solution will be followed as far as `horizon`.
  void prepare(ConstRows parameters, std::size_t lanes, double horizon);
  /// Starts at the initial state. The values steer the step size, and with `watch_tangents` the
  /// tangents do too.
  void start(OdeEvaluator::Tangents tangents, bool watch_tangents);
  /// Goes back to t = 0 with the present state, and with no infusion running.
  void rewind();
  void apply(const DoseEvent& event);

  /// One step, which does not pass `limit`. Throws ModelError if the system is stiff or blows up.
  void step(double limit);

  [[nodiscard]] double time() const { return time_; }
  /// After changing it, call `rewind`.
  [[nodiscard]] Rows state() { return Rows(state_).first(rows_); }
  /// Within the last step, or at its end.
  void state_at(double time, Rows out);
  /// As ErrorControl::clip, for such a state.
  void clip(Rows state) const { control_.clip(last_step_, state); }
  /// The rates of the values, infusions included.
  void velocity(double time, ConstRows state, Rows out);

  [[nodiscard]] const ErrorControl& control() const { return control_; }
  [[noreturn]] void fail(std::size_t state, const std::string& what) const;

 private:
  struct Method;

  void evaluate(OdeEvaluator::Tangents tangents, double time, ConstRows state, Rows out);
  void add_inflows(OdeEvaluator::Tangents tangents, Rows out);
  void restart();
  /// Leaves its result in the other state and rates, and returns its error.
  double try_step(double step, bool is_tiny);
  void cross_kink();
  void count_step(double step);

  OdeEvaluator& system_;
  const OdeSettings& settings_;
  const StepRules& rules_;
  OdeShape shape_;
  std::unique_ptr<Method> method_;
  ErrorControl control_;
  Lookout lookout_;

  OdeEvaluator::Tangents tangents_{};
  std::size_t lanes_ = 0;
  std::size_t rows_ = 0;
  double horizon_ = 0;
  double time_ = 0;
  double previous_time_ = 0;
  double step_ = 0;
  double longest_step_ = 0;
  double opening_step_ = 0;  ///< that suited the last dose, and will likely suit the next
  TrialStep last_step_;
  std::size_t steps_ = 0;  ///< since the last restart
  bool needs_restart_ = true;
  bool is_at_kink_ = false;  ///< perhaps: the lookout ended the last step
  bool infusing_ = false;
  bool clips_ = false;  ///< every state that the rates see, ever since one of them was no number

  RowBuffer state_, rates_, other_state_, other_rates_, error_, clipped_;
  std::vector<Sensitive> inflows_;
};

}  // namespace lindley::detail
