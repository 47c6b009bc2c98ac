#pragma once

#include <optional>
#include <string_view>

#include "text/spelling.hpp"

namespace lindley::study_impl {

inline constexpr double minute = 60, hour = 60 * minute, day = 24 * hour;

/// Nothing if the label is not a unit of time that is known here.
inline std::optional<double> seconds_in(std::string_view unit) {
  const auto is = [unit](const Words& names) { return is_among_in_any_case(names, trimmed(unit)); };
  if (is({"s", "sec", "second", "seconds"})) return 1;
  if (is({"min", "mins", "minute", "minutes"})) return minute;
  if (is({"h", "hr", "hrs", "hour", "hours"})) return hour;
  if (is({"d", "day", "days"})) return day;
  if (is({"wk", "week", "weeks"})) return 7 * day;
  return {};
}

}  // namespace lindley::study_impl
