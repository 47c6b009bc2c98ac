#include "optimize/supervisor.hpp"

#include <algorithm>

namespace lindley {

std::string_view describe(StopReason reason) {
  switch (reason) {
    case StopReason::converged:
      return "the gradient was lost in its noise";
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
  if (limits.seconds) watch(StopReason::time, seconds(), *limits.seconds);
  report(design, eig, std::min(fraction, share_of_search));
}

bool Supervisor::report(std::span<const double> design, double eig, double fraction) {
  fraction_ = std::max(fraction_, fraction);
  eig_ = eig;
  if (!reason_ && options_.limits.seconds && seconds() >= *options_.limits.seconds)
    reason_ = StopReason::time;
  if (!cancelled() && options_.callback &&
      !options_.callback({iterations_, fraction_, design, eig})) {
    reason_ = StopReason::callback;
  }
  return !cancelled();
}

}  // namespace detail
}  // namespace lindley
