// What a solve keeps to: the user's settings, at the accuracy that a run asks for.
#pragma once

#include <cstddef>

#include "lindley/ode.hpp"

namespace lindley::detail {

struct StepRules {
  StepRules(const OdeSettings& settings, const Accuracy& accuracy);

  double tolerance;
  double tangent_tolerance;  ///< never refined: a tangent may be zero but for rounding
  double floor;
  double absolute_error;  ///< allowed in the observation, in one step
  double relative_error;
  double tiny_step;    ///< as a share of the time up to the last sample
  double least_steps;  ///< up to the last sample, for a brief term that a state sets off
  std::size_t most_steps;
  double scanned_times;  ///< up to the last sample, in search of brief terms; zero for none
};

inline constexpr int most_refinement = 4;
inline constexpr double least_tolerance = 1e-13;
inline constexpr double least_floor = 1e-280;

/// The points of a scan at refinement 1.
inline constexpr double first_scan = 2048;

}  // namespace lindley::detail
