#include "plot/text.hpp"

#include <array>
#include <bit>
#include <cstddef>

namespace lindley::plot {
namespace {

constexpr char32_t replacement = 0xfffd;

/// Removes the first character. A byte that starts none is removed alone.
char32_t take_character(std::string_view& text) {
  constexpr std::array<char32_t, 5> least_of_length{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  text.remove_prefix(1);
  if (length == 0) return lead;
  if (length == 1 || length > 4 || length - 1 > text.size()) return replacement;

  char32_t code = lead & (0x7fU >> length);
  for (const unsigned char byte : text.substr(0, length - 1)) {
    if (std::countl_one(byte) != 1) return replacement;
    code = code << 6U | (byte & 0x3fU);
  }
  text.remove_prefix(length - 1);
  return code < least_of_length[length] ? replacement : code;
}

bool allowed_in_xml(char32_t code) {
  return code == '\t' || code == '\n' || code == '\r' || (code >= 0x20 && code < 0xd800) ||
         (code >= 0xe000 && code < replacement) || (code >= 0x10000 && code <= 0x10ffff);
}

std::string_view entity(char32_t code) {
  switch (code) {
    case '&':
      return "&amp;";
    case '<':
      return "&lt;";
    case '>':
      return "&gt;";
    case '"':
      return "&quot;";
    case '\'':
      return "&#39;";
    default:
      return allowed_in_xml(code) ? "" : "\uFFFD";
  }
}

double character_width(char32_t code) {
  constexpr char32_t first_east_asian = 0x2e80;
  const auto among = [code](std::u32string_view set) { return set.find(code) != set.npos; };
  if (code >= first_east_asian || among(U"mwMW%@")) return 1;
  if (among(U" .,:;'()ijlft")) return 0.35;
  return code >= 'A' && code <= 'Z' ? 0.72 : 0.6;
}

}  // namespace

std::string escape(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const char* const begin = text.data();
    const std::string_view substitute = entity(take_character(text));
    escaped += substitute.empty() ? std::string_view(begin, text.data()) : substitute;
  }
  return escaped;
}

double text_width(std::string_view text) {
  double width = 0;
  while (!text.empty()) width += character_width(take_character(text));
  return width;
}

}  // namespace lindley::plot
