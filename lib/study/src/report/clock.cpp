#include "report/clock.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "protocol/time_unit.hpp"

namespace lindley::study_impl {
namespace {

/// Such as "1 d 4 h 7 min". `seconds` is a multiple of a thousandth.
std::string spell_seconds(double seconds, bool with_days) {
  std::string text;
  double rest = std::abs(seconds);
  for (const auto& [length, name] : {std::pair{day, "d"}, {hour, "h"}, {minute, "min"}}) {
    if (rest < length || (length == day && !with_days)) continue;
    text += fmt::format(" {:.0f} {}", std::floor(rest / length), name);
    rest = std::fmod(rest, length);
  }
  if (rest > 0) text += fmt::format(" {:.5g} s", rest);
  if (text.empty()) return "0 min";
  return (seconds < 0 ? "\u2212" : "") + text.substr(1);
}

}  // namespace

std::optional<double> seconds_per_unit(const Protocol& study) {
  if (study.units.time.empty() && !study.doses.empty()) return hour;
  return seconds_in(study.units.time);
}

ClockTimes on_the_clock(const Visit& visit, double seconds_per_unit) {
  const auto in_seconds = [=](double time) {
    return std::round(1000 * time * seconds_per_unit) / 1000;
  };
  const auto spell = [=](double seconds) {
    return spell_seconds(seconds, seconds_per_unit >= day);
  };
  const double time = in_seconds(visit.time);
  if (visit.window) {
    for (const double step : {minute, 1.0}) {
      const double first = step * std::ceil(in_seconds(visit.window->lower) / step);
      const double last = step * std::floor(in_seconds(visit.window->upper) / step);
      if (last - first < 4 * step) continue;
      return {spell(std::clamp(step * std::round(time / step), first, last)),
              spell(first) + " to " + spell(last)};
    }
  }
  const Interval window = visit.window.value_or(Interval{});
  if (window.lower < window.upper) {
    return {spell(time),
            spell(in_seconds(window.lower)) + " to " + spell(in_seconds(window.upper))};
  }
  // Down, since a sample at the time of a dose comes after it.
  return {spell(std::abs(time) < minute ? time : std::floor(time)), ""};
}

}  // namespace lindley::study_impl
