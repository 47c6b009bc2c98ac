// The layout that all text for people shares.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "text/spelling.hpp"

namespace lindley::study_impl {

inline constexpr std::size_t label_width = 12;

/// If the text has several lines, the others are indented like the first.
inline std::string labelled(std::string_view label, std::string_view text) {
  return fmt::format("{:<{}}{}\n", label, label_width,
                     replaced(text, "\n", "\n" + std::string(label_width, ' ')));
}

inline std::string with_unit(std::string_view text, std::string_view unit) {
  return fmt::format("{}{}{}", text, unit.empty() ? "" : " ", unit);
}

inline std::string with_unit(double value, std::string_view unit) {
  return with_unit(fmt::format("{:g}", value), unit);
}

/// Shows as many decimals as give the error two digits.
inline std::string with_error(double value, double error, bool with_sign = false) {
  if (std::isnan(value)) return "unknown";
  const int decimals =
      error > 0 ? static_cast<int>(std::clamp(1 - std::floor(std::log10(error)), 0.0, 9.0)) : 4;
  return fmt::format("{3}{0:.{2}f} ± {1:.{2}f}", value, error, decimals,
                     with_sign && !std::signbit(value) ? "+" : "");
}

std::string joined(const auto& items, const auto& spell) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + spell(item);
  return text;
}

/// Times that the user gave, with all their digits.
inline std::string list_times(std::span<const double> times, std::string_view unit) {
  return with_unit(joined(times, [](double time) { return fmt::format("{:.12g}", time); }), unit);
}

}  // namespace lindley::study_impl
