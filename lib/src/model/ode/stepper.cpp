#include "model/ode/stepper.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

#include "lindley/error.hpp"
#include "support/interruption.hpp"
#include "support/require.hpp"

namespace lindley::detail {

using Tangents = OdeEvaluator::Tangents;

/// The factor for the next step. Single precision is plenty, and much quicker.
inline double step_growth(double error) {
  return 0.9F * std::pow(static_cast<float>(std::clamp(error, 2e-4, 6e4)), -0.2F);
}

/// Tells Odeint how to combine states: a pack at a time, over the rows and lanes in use.
struct RowAlgebra {
  std::size_t rows = 0;
  std::size_t lanes = 0;

  template <class Operation, class... Buffers>
  void apply(Operation operation, Buffers*... buffers) const {
    for_each_row(rows, lanes, [&](std::size_t row, At at) { operation(buffers[row][at]...); });
  }

  // Odeint passes the operation last.
  void for_each3(auto& a, auto& b, auto& c, auto op) const {
    apply(op, a.data(), b.data(), c.data());
  }
  void for_each4(auto& a, auto& b, auto& c, auto& d, auto op) const {
    apply(op, a.data(), b.data(), c.data(), d.data());
  }
  void for_each5(auto& a, auto& b, auto& c, auto& d, auto& e, auto op) const {
    apply(op, a.data(), b.data(), c.data(), d.data(), e.data());
  }
  void for_each6(auto& a, auto& b, auto& c, auto& d, auto& e, auto& f, auto op) const {
    apply(op, a.data(), b.data(), c.data(), d.data(), e.data(), f.data());
  }
  void for_each7(auto& a, auto& b, auto& c, auto& d, auto& e, auto& f, auto& g, auto op) const {
    apply(op, a.data(), b.data(), c.data(), d.data(), e.data(), f.data(), g.data());
  }
  void for_each8(auto& a, auto& b, auto& c, auto& d, auto& e, auto& f, auto& g, auto& h,
                 auto op) const {
    apply(op, a.data(), b.data(), c.data(), d.data(), e.data(), f.data(), g.data(), h.data());
  }
};

struct Stepper::Method
    : boost::numeric::odeint::runge_kutta_dopri5<RowBuffer, double, RowBuffer, double, RowAlgebra> {
};

Stepper::Stepper(OdeEvaluator& system, const OdeShape& shape, const OdeSettings& settings,
                 const StepRules& rules)
    : system_(system),
      settings_(settings),
      rules_(rules),
      shape_(shape),
      method_(std::make_unique<Method>()),
      control_(system, shape, rules),
      lookout_(system, shape.states, settings.stops),
      state_(shape.states * (1 + shape.parameters)),
      rates_(state_),
      other_state_(state_),
      other_rates_(state_),
      error_(state_),
      clipped_(state_),
      inflows_(shape.states) {}

Stepper::~Stepper() = default;

void Stepper::prepare(ConstRows parameters, std::size_t lanes, double horizon) {
  lanes_ = lanes;
  horizon_ = horizon;
  system_.prepare(parameters, lanes);
  // The grids differ from batch to batch, so that a term too brief for them is still hit in some
  // of the batches by which a run verifies itself.
  std::uint64_t bits = 0;
  for (const Row& row : parameters) bits += std::bit_cast<std::uint64_t>(row[0]);
  const double shift = static_cast<double>(bits % 1021) / 1021;
  longest_step_ = (1 - shift / 8) * horizon / rules_.least_steps;
  lookout_.start(horizon / rules_.scanned_times, shift, lanes);
}

void Stepper::start(Tangents tangents, bool watch_tangents) {
  tangents_ = tangents;
  const std::size_t blocks =
      tangents == Tangents::none ? 1 : (tangents == Tangents::state ? 2 : 1 + shape_.parameters);
  rows_ = blocks * shape_.states;
  method_->algebra() = {rows_, lanes_};
  control_.start(watch_tangents ? rows_ : shape_.states, lanes_);
  step_ = opening_step_ = horizon_ / 200;
  clips_ = is_at_kink_ = false;
  system_.initial(tangents, state());
  last_step_ = {.before = state_, .after = state_, .error = error_, .first_rates = rates_};
  rewind();
}

void Stepper::rewind() {
  time_ = 0;
  std::fill(inflows_.begin(), inflows_.end(), Sensitive{});
  infusing_ = false;
  needs_restart_ = true;
}

void Stepper::apply(const DoseEvent& event) {
  for (const At at : packs(lanes_)) {
    state_[event.state][at] += event.jump.value;
    if (tangents_ == Tangents::state) state_[shape_.states + event.state][at] += event.jump.slope;
  }
  Sensitive& inflow = inflows_[event.state];
  inflow.slope += event.inflow.slope;
  inflow.value += event.inflow.value;
  // When the last infusion ends, rounding must not leave a trickle.
  if (std::abs(inflow.value) < 1e-12 * std::abs(event.inflow.value)) inflow = {};
  infusing_ = std::ranges::any_of(inflows_, [](Sensitive flow) { return flow.value != 0; });
  needs_restart_ = true;
}

LINDLEY_INLINE void Stepper::evaluate(Tangents tangents, double time, ConstRows state, Rows out) {
  if (clips_) {
    const Rows clipped = Rows(clipped_).first(state.size());
    copy_rows(state, clipped, lanes_);
    clip(clipped);
    state = clipped;
  }
  system_.rates(tangents, time, state, out);
  if (infusing_) add_inflows(tangents, out);
}

void Stepper::add_inflows(Tangents tangents, Rows out) {
  for (std::size_t i = 0; i < shape_.states; ++i) {
    if (inflows_[i].value == 0) continue;
    for (const At at : packs(lanes_)) {
      out[i][at] += inflows_[i].value;
      if (tangents == Tangents::state) out[shape_.states + i][at] += inflows_[i].slope;
    }
  }
}

void Stepper::velocity(double time, ConstRows state, Rows out) {
  evaluate(Tangents::none, time, state.first(shape_.states), out.first(shape_.states));
}

void Stepper::restart() {
  stop_if_interrupted();
  needs_restart_ = false;
  steps_ = 0;
  if (opening_step_ > 0) step_ = std::min(step_, opening_step_);
  opening_step_ = 0;
  evaluate(tangents_, time_, state(), Rows(rates_).first(rows_));
  for (std::size_t i = 0; i < shape_.states; ++i) {
    for (const At at : packs(lanes_)) {
      if (!all(is_finite(state_[i][at]))) fail(i, "is not a finite number");
      if (!all(is_finite(rates_[i][at]))) fail(i, "has a rate that is not a finite number");
    }
  }
  control_.note_peaks(state_);
}

double Stepper::try_step(double step, bool is_tiny) {
  const auto system = [this](const RowBuffer& state, RowBuffer& out, double time) {
    evaluate(tangents_, time, ConstRows(state).first(rows_), Rows(out).first(rows_));
  };
  last_step_ = {time_ + step, is_tiny, 2 * steps_ > rules_.most_steps, state_, other_state_,
                error_,       rates_};
  method_->do_step(system, state_, rates_, time_, other_state_, other_rates_, step, error_);
  const double error = control_.largest_error(last_step_);
  if (clips_) clip(Rows(other_state_).first(rows_));
  clips_ = clips_ || error == infinity;
  return error;
}

// A rate with a kink at an uncertain time has a tangent that jumps there.
void Stepper::cross_kink() {
  if (tangents_ == Tangents::none) return;
  const Rows beyond = Rows(error_).first(rows_);
  evaluate(tangents_, time_ * (1 + 1e-11), state(), beyond);
  copy_rows(beyond.subspan(shape_.states), Rows(rates_).subspan(shape_.states), lanes_);
}

void Stepper::count_step(double step) {
  if (++steps_ % 64 == 0) stop_if_interrupted();
  if (steps_ <= rules_.most_steps) return;
  fail(control_.worst_state(last_step_), "has taken " + std::to_string(rules_.most_steps) +
                                             " steps, now of " + text(step, 2) +
                                             ": the system is too stiff for an explicit solver");
}

void Stepper::step(double limit) {
  if (needs_restart_) restart();
  if (std::exchange(is_at_kink_, false)) cross_kink();
  step_ = std::min(step_, longest_step_);
  const double farthest = std::min(limit, time_ + 1.05 * step_);
  const double reach = lookout_.reach(time_, farthest, state().first(shape_.states));
  double tiny = rules_.tiny_step * horizon_;
  if (reach < farthest) {
    limit = reach;
    tiny = std::min(tiny, 1e-3 * (reach - time_));  // beside the brief term, too
  }
  tiny = std::max(tiny, 1e-11 * time_);

  for (;;) {
    const bool arrives = time_ + 1.05 * step_ >= limit;
    const double step = arrives ? limit - time_ : step_;
    const double error = try_step(step, step <= tiny);
    const double suggested = step * step_growth(error);
    // A step that was cut short says nothing against the longer one.
    step_ = arrives && error <= 1 ? std::max(step_, suggested) : suggested;

    count_step(step);
    if (error <= 1) {
      if (opening_step_ == 0) opening_step_ = step_;
      // The estimate would see little of what a steep ramp leaves at the start of a long step.
      is_at_kink_ = reach < farthest;
      if (is_at_kink_) step_ = std::min(step_, 100 * std::max(step, tiny));
      previous_time_ = time_;
      time_ = arrives ? limit : time_ + step;
      break;
    }
    if (step_ <= 1e-13 * time_ || step_ < 1e-100) {
      fail(control_.worst_state(last_step_),
           "blows up, or leaves the range where its rate is defined");
    }
  }
  state_.swap(other_state_);
  rates_.swap(other_rates_);
  control_.note_peaks(state_);
}

void Stepper::state_at(double time, Rows out) {
  if (time >= time_) {
    copy_rows(state(), out, lanes_);
    return;
  }
  method_->calc_state(time, out, other_state_, other_rates_, previous_time_, state_, rates_, time_);
}

void Stepper::fail(std::size_t state, const std::string& what) const {
  const auto& names = settings_.state_names;
  const std::string name = state < names.size() ? names[state] : element("state", state);
  throw ModelError("at t = " + text(time_) + ", " + name + " " + what, {});
}

}  // namespace lindley::detail
