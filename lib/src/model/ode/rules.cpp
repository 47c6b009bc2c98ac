#include "model/ode/rules.hpp"

#include <algorithm>
#include <cmath>

namespace lindley::detail {

// A refinement tightens every safeguard at once, since any of them may be the one that failed.
StepRules::StepRules(const OdeSettings& settings, const Accuracy& accuracy) {
  const int refinement = accuracy.refinement;
  const auto by = [refinement](double factor) { return std::pow(factor, refinement); };
  tolerance = std::max(settings.tolerance * by(1e-2), least_tolerance);
  tangent_tolerance = settings.tolerance;
  floor = settings.floor * by(1e-6);
  absolute_error = std::max(10 * tolerance * accuracy.absolute_noise, least_floor);
  relative_error = 10 * tolerance * accuracy.relative_noise;
  tiny_step = 1e-6 * by(0.03);
  least_steps = refinement == 0 ? 0 : 32 * by(3);
  most_steps =
      static_cast<std::size_t>(std::min(static_cast<double>(settings.most_steps) * by(4), 1e18));
  scanned_times = refinement == 0 ? 0 : first_scan * std::min(by(8) / 8, 64.0);
}

}  // namespace lindley::detail
