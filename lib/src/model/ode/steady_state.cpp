#include "model/ode/steady_state.hpp"

#include <algorithm>

namespace lindley::detail {

void SteadyState::reach(Stepper& stepper, std::span<const DoseEvent> cycle, double interval,
                        std::size_t lanes) {
  constexpr int most_cycles = 500;
  fill_rows(last_change_, 0, lanes);
  fill_rows(last_ratio_, 0, lanes);
  fill_rows(slowness_, 1, lanes);

  std::size_t unsettled = 0;
  for (int count = 0; count < most_cycles; ++count) {
    copy_rows(stepper.state(), before_, lanes);
    for (const DoseEvent& event : cycle) {
      if (event.time >= interval * (1 - 1e-12)) break;  // that one opens the next cycle
      while (stepper.time() < event.time) stepper.step(event.time);
      stepper.apply(event);
    }
    while (stepper.time() < interval) stepper.step(interval);
    stepper.rewind();

    unsettled = states_;
    for (std::size_t block = 0; block < stepper.state().size() / states_; ++block) {
      for (const At at : packs(lanes)) unsettled = std::min(unsettled, settle(stepper, block, at));
    }
    if (unsettled == states_) return;
  }
  stepper.fail(unsettled, "has no steady state within 500 doses");
}

std::size_t SteadyState::settle(Stepper& stepper, std::size_t block, At at) {
  const Rows state = stepper.state().subspan(block * states_, states_);
  const ConstRows before = ConstRows(before_).subspan(block * states_);
  const Rows last_change = Rows(last_change_).subspan(block * states_);
  Pack& last_ratio = last_ratio_[block][at];
  Pack& slowness = slowness_[block][at];
  const double leeway = block == 0 ? 1 : 10;  // less is asked of a tangent

  Pack along = 0;
  Pack last_square = 1e-300;
  std::size_t unsettled = states_;
  for (std::size_t i = 0; i < states_; ++i) {
    const Pack inverse_unit =
        1 / (leeway * stepper.control().allowed_error(block * states_ + i, state[i][at], at));
    const Pack change = state[i][at] - before[i][at];
    along += (change * inverse_unit) * (last_change[i][at] * inverse_unit);
    last_square += square(last_change[i][at] * inverse_unit);
    last_change[i][at] = change;
    // What is left is the change times the slowness. The steps' own errors set a limit to that.
    if (!all(abs(change) * inverse_unit * min(slowness, 30) < 3)) unsettled = i;
  }

  const Pack ratio = along / last_square;
  const Mask geometric =
      ratio > 0.1 && ratio < 0.9999 && abs(ratio - last_ratio) < 0.05 * (1 - ratio);
  last_ratio = select(geometric, 0, ratio);
  if (!any(geometric) || unsettled == states_) return unsettled;
  slowness = select(geometric, max(slowness, 1 / (1 - ratio)), slowness);
  const Pack rest = select(geometric, ratio / (1 - ratio), 0);
  for (std::size_t i = 0; i < states_; ++i) state[i][at] += rest * last_change[i][at];
  return unsettled;
}

}  // namespace lindley::detail
