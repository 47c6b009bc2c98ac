// Times as a protocol gives them: "4 h 47 min" for 4.777.
#pragma once

#include <optional>
#include <string>

#include "output/visits.hpp"

namespace lindley::study_impl {

/// The length of the study's unit of time. A study with doses and no unit is taken to be in hours.
std::optional<double> seconds_per_unit(const Protocol& study);

struct ClockTimes {
  std::string time;
  std::string window;  ///< empty if there is none, or it has no width
};

/// To the minute, unless that is too coarse for the window, or there is no window to say that it is
/// not. The window is rounded inward and holds the time, so a trough stays before its dose.
ClockTimes on_the_clock(const Visit& visit, double seconds_per_unit);

}  // namespace lindley::study_impl
