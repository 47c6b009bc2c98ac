// Dormand and Prince's adaptive 5(4) method on a batch, with dense output. All lanes take the same
// steps, so a step is a few passes over whole rows. The tangents ride along, which makes them the
// exact derivatives of the computed solution.
#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "lindley/ode.hpp"
#include "model/ode/dosing.hpp"
#include "simd/rows.hpp"

namespace lindley::detail {

class Stepper {
 public:
  Stepper(OdeEvaluator& system, const OdeShape& shape, const OdeSettings& settings);
  ~Stepper();

  /// Starts at the initial state. `horizon` is how far the solution will be followed. The values
  /// steer the step size, and with `watch_tangents` the tangents do too.
  void start(OdeEvaluator::Tangents tangents, std::size_t lanes, double horizon,
             bool watch_tangents);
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
  /// The rates of the values, infusions included.
  void velocity(double time, ConstRows state, Rows out);

  /// The size of an error that the tolerance just allows in a row of the state.
  [[nodiscard]] Pack allowed_error(std::size_t row, Pack value, At at) const;
  [[noreturn]] void fail(std::size_t state, const std::string& what) const;

 private:
  struct Method;

  void evaluate(OdeEvaluator::Tangents tangents, double time, ConstRows state, Rows out);
  void add_inflows(OdeEvaluator::Tangents tangents, Rows out);
  void restart();
  /// In the step just tried, as a share of what is allowed.
  [[nodiscard]] Pack relative_error(std::size_t row, double step, At at) const;
  [[nodiscard]] double largest_error(double step) const;
  [[noreturn]] void fail_at_worst(double step, const std::string& what) const;
  void note_peaks();

  OdeEvaluator& system_;
  const OdeSettings& settings_;
  OdeShape shape_;
  std::unique_ptr<Method> method_;

  OdeEvaluator::Tangents tangents_{};
  std::size_t lanes_ = 0;
  std::size_t rows_ = 0;
  std::size_t watched_rows_ = 0;
  double time_ = 0;
  double previous_time_ = 0;
  double step_ = 0;
  double opening_step_ = 0;  ///< that suited the last dose, and will likely suit the next
  double tiny_step_ = 0;
  std::size_t steps_ = 0;  ///< since the last restart
  bool needs_restart_ = true;
  bool infusing_ = false;

  RowBuffer state_, rates_, other_state_, other_rates_, error_;
  RowBuffer floors_;
  std::vector<Sensitive> inflows_;
};

}  // namespace lindley::detail
