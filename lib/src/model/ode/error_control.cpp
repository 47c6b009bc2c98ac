#include "model/ode/error_control.hpp"

#include <algorithm>

namespace lindley::detail {

ErrorControl::ErrorControl(OdeEvaluator& system, const OdeShape& shape, const StepRules& rules)
    : system_(system),
      states_(shape.states),
      rules_(rules),
      floors_(states_ * (1 + shape.parameters)),
      excused_(floors_),
      probe_(states_) {}

void ErrorControl::start(std::size_t watched_rows, std::size_t lanes) {
  watched_rows_ = watched_rows;
  lanes_ = lanes;
  fill_rows(Rows(floors_).first(watched_rows), least_floor, lanes);
  fill_rows(Rows(excused_).first(watched_rows), least_floor, lanes);
}

void ErrorControl::note_peaks(ConstRows state) {
  for_each_row(watched_rows_, lanes_,
               [state, floor = rules_.floor, states = states_, floors = floors_.data()](
                   std::size_t row, At at) {
                 const double share = row < states ? floor : 0.1;  // tangents cross zero
                 floors[row][at] = max(floors[row][at], share * abs(state[row][at]));
               });
}

LINDLEY_INLINE Pack ErrorControl::own_error(const TrialStep& step, std::size_t row, Pack floor,
                                            At at) const {
  const Pack size = max(max(abs(step.after[row][at]), abs(step.before[row][at])), floor);
  return min(infinity, abs(step.error[row][at]) * reciprocal(tolerance_of(row) * size));  // no NaN
}

// A state that leaves zero as a power of the time, or at a kink, has the same relative error
// however short the step. So the error of a tiny one is let through, with room for the rounding
// that follows.
void ErrorControl::excuse_leaving_zero(const TrialStep& step) {
  for_each_row(watched_rows_, lanes_, [&](std::size_t row, At at) {
    const Pack floor = finite_or_zero(abs(step.error[row][at]) * (1e3 / tolerance_of(row)));
    excused_[row][at] = max(excused_[row][at], select(step.leaves_zero(row, at), floor, 0));
    floors_[row][at] = max(floors_[row][at], excused_[row][at]);
  });
}

double ErrorControl::largest_error(const TrialStep& step) {
  if (step.is_tiny) excuse_leaving_zero(step);
  Pack largest = 0;
  for_each_row(watched_rows_, lanes_, [&](std::size_t row, At at) {
    largest = max(largest, own_error(step, row, floors_[row][at], at));
  });
  const double of_states = largest_lane(largest);
  if (of_states > 1) return of_states;
  return std::max(of_states, observed_error(step) * (step.is_overdue ? 1e-2 : 1));
}

void ErrorControl::observe(const TrialStep& step, Row& observation) {
  system_.observe(OdeEvaluator::Tangents::none, step.end, probe_, {&observation, 1});
  if (all_finite({&observation, 1}, lanes_)) return;
  clip(step, probe_);
  system_.observe(OdeEvaluator::Tangents::none, step.end, probe_, {&observation, 1});
}

// An observation may ask the impossible: one that is zero but for rounding, or is huge beside its
// noise. So states that are far more accurate than the tolerance, with no floor, always suffice.
// Where the observation is undefined, as the logarithm of an empty state is, the tolerance does.
double ErrorControl::observed_error(const TrialStep& step) {
  Row observed;
  Row disturbed;
  copy_rows(step.after.first(states_), probe_, lanes_);
  observe(step, observed);
  add_scaled(1, step.error.first(states_), probe_, lanes_);
  observe(step, disturbed);

  const double most_demand = std::min(1e4, rules_.tolerance / least_tolerance);
  Pack largest = 0;
  for (const At at : packs(lanes_)) {
    const Pack allowed = max(rules_.relative_error * abs(observed[at]), rules_.absolute_error);
    Pack error = abs(disturbed[at] - observed[at]) * reciprocal(allowed);
    if (!all(error < 0.25)) {
      Pack unfloored = 0;
      for (std::size_t i = 0; i < states_; ++i)
        unfloored = max(unfloored, own_error(step, i, most_demand * excused_[i][at], at));
      error = select(error < infinity, min(error, most_demand * unfloored), unfloored);
    }
    largest = max(largest, error);
  }
  return largest_lane(largest);
}

std::size_t ErrorControl::worst_state(const TrialStep& step) const {
  std::size_t worst = 0;
  double largest = 0;
  for_each_row(watched_rows_, lanes_, [&](std::size_t row, At at) {
    const double error = largest_lane(own_error(step, row, floors_[row][at], at));
    if (error > largest) worst = row % states_;
    largest = std::max(largest, error);
  });
  return worst;
}

void ErrorControl::clip(const TrialStep& step, Rows state) const {
  for_each_row(states_, lanes_, [&](std::size_t i, At at) {
    Pack slack = 10 * allowed_error(i, step.before[i][at], at);
    if (step.is_tiny) slack = select(step.leaves_zero(i, at), infinity, slack);
    const Mask clipped = state[i][at] < 0 && state[i][at] > -slack;
    for (std::size_t row = i; row < state.size(); row += states_)
      state[row][at] = select(clipped, 0, state[row][at]);
  });
}

}  // namespace lindley::detail
