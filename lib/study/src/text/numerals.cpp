#include "text/numerals.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "text/spelling.hpp"

namespace lindley::study_impl {
namespace {

/// Whether digits are grouped as in "12,345,678".
bool is_grouped(std::string_view whole, char separator) {
  if (whole.starts_with('0') || whole.size() % 4 == 0) return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    const bool is_digit = whole[i] >= '0' && whole[i] <= '9';
    if ((whole.size() - i) % 4 == 0 ? whole[i] != separator : !is_digit) return false;
  }
  return true;
}

}  // namespace

std::optional<double> plain_number(std::string_view text) {
  const std::string ascii = replaced(trimmed(text), "\u2212", "-");
  const bool has_plus = ascii.starts_with('+') && !ascii.starts_with("+-");
  const char* const last = ascii.data() + ascii.size();
  double number = 0;
  const auto [end, error] = std::from_chars(ascii.data() + (has_plus ? 1 : 0), last, number);
  if (error != std::errc{} || end != last || !std::isfinite(number)) return {};
  return number;
}

std::optional<double> formatted_number(std::string_view text, DecimalMark mark) {
  const char decimal = mark == DecimalMark::point ? '.' : ',';
  const char other = mark == DecimalMark::point ? ',' : '.';
  std::string digits = replaced(trimmed(text), "\u2019", "'");
  const std::size_t begin = std::min(digits.find_first_of("0123456789.,"), digits.size());
  const std::string whole = digits.substr(begin, digits.find(decimal) - begin);
  for (const char separator : {other, ' ', '\''}) {
    if (!is_grouped(whole, separator)) continue;
    digits.replace(begin, whole.size(), replaced(whole, {&separator, 1}, ""));
    break;
  }
  if (digits.find(other) != digits.npos) return {};
  std::ranges::replace(digits, decimal, '.');
  return plain_number(digits);
}

}  // namespace lindley::study_impl
