#include "optimize/supervisor.hpp"

#include <algorithm>

#include "parallel/together.hpp"

namespace lindley {

std::string_view describe(StopReason reason) {
  switch (reason) {
    case StopReason::converged:
      return "converged: no further gain shows above the noise";
    case StopReason::iterations:
      return "reached the iteration limit";
    case StopReason::inner_samples:
      return "spent the budget of inner samples";
    case StopReason::time:
      return "reached the time limit";
    case StopReason::callback:
      break;
  }
  return "was asked to stop";
}

namespace detail {

void Supervisor::count(std::span<const double> design, double eig, double fraction) {
  constexpr double share_of_search = 0.97;  // the rest is the final estimate
  ++iterations_;
  const auto watch = [&](StopReason reason, auto used, auto limit) {
    fraction = std::max(fraction,
                        share_of_search * static_cast<double>(used) / static_cast<double>(limit));
    if (used >= limit && !reason_) reason_ = reason;
  };
  const Limits& limits = options_.limits;
  watch(StopReason::iterations, iterations_, limits.iterations);
  if (limits.inner_samples) {
    watch(StopReason::inner_samples, effort_.inner_samples, *limits.inner_samples);
  }
  if (limits.seconds)
    fraction = std::max(fraction, share_of_search * stopwatch_.seconds() / *limits.seconds);
  report(design, eig, std::min(fraction, share_of_search));
}

bool Supervisor::report(std::span<const double> design, double eig, double fraction) {
  fraction_ = std::max(fraction_, fraction);
  eig_ = eig;
  design_.assign(design.begin(), design.end());
  if (cancelled()) return false;

  enum Vote : char { carry_on, out_of_time, stop };
  const std::optional<double> limit = options_.limits.seconds;
  Vote own = limit && stopwatch_.seconds() >= *limit ? out_of_time : carry_on;
  if (options_.callback && !options_.callback({iterations_, fraction_, design, eig})) own = stop;
  const char agreed = highest_vote(team_, own);
  if (agreed == out_of_time && !reason_) reason_ = StopReason::time;
  if (agreed == stop) cancel();
  return !cancelled();
}

void Supervisor::archive(Archive& archive) {
  double total_seconds = seconds();
  archive(iterations_, fraction_, eig_, reason_, effort_.outer_samples, effort_.inner_samples,
          total_seconds);
  earlier_seconds_ = total_seconds - stopwatch_.seconds();
}

}  // namespace detail
}  // namespace lindley
