#include "posterior/laplace.hpp"

namespace lindley::detail {

ModeFinder::ModeFinder(Posterior& posterior)
    : posterior_(posterior),
      best_(posterior.size()),
      trial_(posterior.size()),
      trial_point_(posterior.size()) {}

void ModeFinder::fit_from_truth(int steps, Gaussian& result) {
  copy_rows(posterior_.true_point(), result.mode, posterior_.lanes());
  posterior_.expand_at_truth(Curvature::scoring, best_);
  climb({steps, 0}, result);
}

void ModeFinder::fit_from(const ModeStart& start, Patience patience, Gaussian& result) {
  const auto offset = std::span(start.offset).last(posterior_.size());
  for (std::size_t i = 0; i < offset.size(); ++i)
    fill_rows({&result.mode[i], 1}, offset[i], posterior_.lanes());
  add_scaled(start.truth_factor, posterior_.true_point(), result.mode, posterior_.lanes());
  posterior_.expand(result.mode, Curvature::scoring, best_);
  climb(patience, result);
}

// A lane's path never depends on its neighbours. If it did, the proposal would differ between
// levels, whose batches differ, and the levels would no longer telescope.
void ModeFinder::climb(Patience patience, Gaussian& result) {
  const std::size_t lanes = posterior_.lanes();
  fill_rows({&damping_, 1}, 1, lanes);
  result.bend.straight = true;
  result.precision.factor(best_.information, least_pivot, lanes);
  for (int step = 0; step < patience.steps && propose_step(result, patience.settled_gain); ++step) {
    posterior_.expand(trial_point_, Curvature::scoring, trial_);
    keep_if_better(result);
    result.precision.factor(best_.information, least_pivot, lanes);
  }
  for (const At at : packs(lanes)) {
    result.log_mass[at] = best_.value[at] - result.precision.log_determinant[at];
  }
}

bool ModeFinder::propose_step(const Gaussian& current, double settled_gain) {
  constexpr double longest_step = 3;  // in prior SDs
  const Rows step = trial_point_;
  copy_rows(best_.score, step, posterior_.lanes());
  bool any_moves = false;
  for (const At at : packs(posterior_.lanes())) {
    current.precision.solve_lower(step, at);
    damping_[at] = select(0.5 * squared_norm(step, at) < settled_gain, 0, damping_[at]);
    any_moves = any_moves || any(damping_[at] > 0);
    current.precision.solve_upper(step, at);
    const Pack squared_length = max(squared_norm(step, at), longest_step * longest_step);
    const Pack scale = damping_[at] * longest_step * inverse_root(squared_length);
    for (std::size_t i = 0; i < step.size(); ++i) {
      step[i][at] = within_prior(current.mode[i][at] + finite_or_zero(scale * step[i][at]));
    }
  }
  return any_moves;
}

void ModeFinder::keep_if_better(Gaussian& current) {
  for (const At at : packs(posterior_.lanes())) {
    const Mask better = trial_.value[at] > best_.value[at] && damping_[at] > 0;
    const auto keep = [&](ConstRows trial, Rows best) {
      for (std::size_t i = 0; i < best.size(); ++i) {
        best[i][at] = select(better, trial[i][at], best[i][at]);
      }
    };
    keep({&trial_.value, 1}, {&best_.value, 1});
    keep(trial_.score, best_.score);
    keep(trial_.information, best_.information);
    keep(trial_point_, current.mode);
    damping_[at] = select(better, min(2 * damping_[at], 1), 0.25 * damping_[at]);
  }
}

}  // namespace lindley::detail
