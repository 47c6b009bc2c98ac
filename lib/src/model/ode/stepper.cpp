#include "model/ode/stepper.hpp"

#include <algorithm>
#include <cmath>

#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

#include "lindley/error.hpp"
#include "support/require.hpp"

namespace lindley::detail {

using Tangents = OdeEvaluator::Tangents;

constexpr double least_floor = 1e-280;

/// A step is many short loops over rows, so each row is straight-line code.
LINDLEY_INLINE void for_each_pack(std::size_t rows, std::size_t lanes, const auto& body) {
  const auto over = [&](auto width) {
    for (std::size_t row = 0; row < rows; ++row) {
      for (const At at : packs(width)) body(row, at);
    }
  };
  if (lanes <= lane_step) return over(std::integral_constant<std::size_t, lane_step>{});
  over(std::integral_constant<std::size_t, batch_size>{});
}

/// The factor for the next step. Single precision is plenty, and much quicker.
inline double growth(double error) {
  return 0.9F * std::pow(static_cast<float>(std::clamp(error, 2e-4, 6e4)), -0.2F);
}

/// Tells Odeint how to combine states: a pack at a time, over the rows and lanes in use.
struct RowAlgebra {
  std::size_t rows = 0;
  std::size_t lanes = 0;

  template <class Operation, class... Buffers>
  void apply(Operation operation, Buffers*... buffers) const {
    for_each_pack(rows, lanes, [&](std::size_t row, At at) { operation(buffers[row][at]...); });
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

Stepper::Stepper(OdeEvaluator& system, const OdeShape& shape, const OdeSettings& settings)
    : system_(system),
      settings_(settings),
      shape_(shape),
      method_(std::make_unique<Method>()),
      state_(shape.states * (1 + shape.parameters)),
      rates_(state_),
      other_state_(state_),
      other_rates_(state_),
      error_(state_),
      floors_(state_),
      inflows_(shape.states) {}

Stepper::~Stepper() = default;

void Stepper::start(Tangents tangents, std::size_t lanes, double horizon, bool watch_tangents) {
  tangents_ = tangents;
  lanes_ = lanes;
  const std::size_t blocks =
      tangents == Tangents::none ? 1 : (tangents == Tangents::state ? 2 : 1 + shape_.parameters);
  rows_ = blocks * shape_.states;
  watched_rows_ = watch_tangents ? rows_ : shape_.states;
  method_->algebra() = {rows_, lanes};
  step_ = opening_step_ = horizon / 200;
  tiny_step_ = 1e-6 * horizon;
  fill_rows(floors_, least_floor, lanes);
  system_.initial(tangents, state());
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
  note_peaks();
}

void Stepper::note_peaks() {
  const double floor = settings_.floor;
  for_each_pack(watched_rows_, lanes_,
                [floor, states = shape_.states, floors = floors_.data(), state = state_.data()](
                    std::size_t row, At at) {
                  const double share = row < states ? floor : 0.1;  // tangents cross zero
                  floors[row][at] = max(floors[row][at], share * abs(state[row][at]));
                });
}

Pack Stepper::allowed_error(std::size_t row, Pack value, At at) const {
  return settings_.tolerance * max(abs(value), floors_[row][at]);
}

// States may have any units, so each is judged against itself. One that leaves zero as a high power
// of the time has the same relative error however short the step, so a tiny step is let through.
LINDLEY_INLINE Pack Stepper::relative_error(std::size_t row, double step, At at) const {
  const Pack size = max(abs(other_state_[row][at]), abs(state_[row][at]));
  const Pack error =
      min(infinity, abs(error_[row][at]) * reciprocal(allowed_error(row, size, at)));  // no NaN
  return step > tiny_step_ ? error : select(state_[row][at] == 0 && error < infinity, 0, error);
}

double Stepper::largest_error(double step) const {
  Pack largest = 0;
  for_each_pack(watched_rows_, lanes_, [&](std::size_t row, At at) {
    largest = max(largest, relative_error(row, step, at));
  });
  return largest_lane(largest);
}

void Stepper::fail_at_worst(double step, const std::string& what) const {
  const double largest = largest_error(step);
  std::size_t worst = watched_rows_;
  for_each_pack(watched_rows_, lanes_, [&](std::size_t row, At at) {
    if (any(relative_error(row, step, at) >= largest)) worst = std::min(worst, row);
  });
  fail(worst % shape_.states, what);
}

void Stepper::step(double limit) {
  if (needs_restart_) restart();
  const auto system = [this](const RowBuffer& state, RowBuffer& out, double time) {
    evaluate(tangents_, time, ConstRows(state).first(rows_), Rows(out).first(rows_));
  };
  for (;;) {
    const bool arrives = time_ + 1.05 * step_ >= limit;
    const double step = arrives ? limit - time_ : step_;
    method_->do_step(system, state_, rates_, time_, other_state_, other_rates_, step, error_);
    const double error = largest_error(step);
    const double suggested = step * growth(error);
    // A step that was cut short says nothing against the longer one.
    step_ = arrives && error <= 1 ? std::max(step_, suggested) : suggested;

    if (++steps_ > settings_.most_steps) {
      fail_at_worst(step, "has taken " + std::to_string(settings_.most_steps) + " steps, now of " +
                              text(step, 2) + ": the system is too stiff for an explicit solver");
    }
    if (error <= 1) {
      if (opening_step_ == 0) opening_step_ = step_;
      previous_time_ = time_;
      time_ = arrives ? limit : time_ + step;
      break;
    }
    if (step_ <= 1e-13 * time_ || step_ < 1e-100)
      fail_at_worst(step, "blows up, or leaves the range where its rate is defined");
  }
  state_.swap(other_state_);
  rates_.swap(other_rates_);
  note_peaks();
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
  throw ModelError("at t = " + text(time_) + ", " + name + " " + what + ",", {});
}

}  // namespace lindley::detail
