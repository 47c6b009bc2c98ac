// The layout that all text for people shares.
#pragma once

#include <string>
#include <string_view>

#include <fmt/core.h>

namespace lindley::app {

inline std::string labelled(std::string_view label, std::string_view text) {
  return fmt::format("{:<12}{}\n", label, text);
}

inline std::string with_unit(std::string_view text, std::string_view unit) {
  return fmt::format("{}{}{}", text, unit.empty() ? "" : " ", unit);
}

inline std::string with_unit(double value, std::string_view unit) {
  return with_unit(fmt::format("{:g}", value), unit);
}

}  // namespace lindley::app
