#include "text/spelling.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include <fmt/format.h>

namespace lindley::study_impl {
namespace {

bool same_letter(unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); }

}  // namespace

bool is_among(const Words& words, std::string_view word) {
  return std::ranges::find(words, word) != words.end();
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return lower;
}

bool same_letters(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, same_letter);
}

std::size_t position_among(const Words& words, std::string_view word) {
  const auto is_it = [word](std::string_view other) { return same_letters(word, other); };
  return static_cast<std::size_t>(std::ranges::find_if(words, is_it) - words.begin());
}

bool is_among_in_any_case(const Words& words, std::string_view word) {
  return position_among(words, word) < words.size();
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blank = " \t\n";
  text.remove_prefix(std::min(text.find_first_not_of(blank), text.size()));
  return text.substr(0, text.find_last_not_of(blank) + 1);
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != text.npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string excerpt(std::string_view text) {
  std::size_t end = 120;
  if (text.size() <= end) return std::string(text);
  while (end > 0 && (text[end] & 0xC0) == 0x80) --end;  // not within a character
  return std::string(text.substr(0, end)) + "...";
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i + 1;
    for (std::size_t j = 0; j < to.size(); ++j) {
      const std::size_t changed = above[j] + (same_letter(from[i], to[j]) ? 0 : 1);
      row[j + 1] = std::min({changed, above[j + 1] + 1, row[j] + 1});
      if (i > 0 && j > 0 && same_letter(from[i], to[j - 1]) && same_letter(from[i - 1], to[j])) {
        row[j + 1] = std::min(row[j + 1], two_above[j - 1] + 1);
      }
    }
  }
  return row.back();
}

std::string alternatives(const Words& words, std::string_view quote) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += fmt::format("{0}{1}{0}", quote, words[i]);
  }
  return text;
}

std::string suggestion(std::string_view given, const Words& words) {
  if (words.empty()) return "there are none";
  given = given.substr(0, 100);  // distances cost the product of the lengths
  const std::string_view nearest = *std::ranges::min_element(
      words, {}, [given](std::string_view candidate) { return edit_distance(given, candidate); });
  const bool is_near = 2 * edit_distance(given, nearest) <= std::max(given.size(), nearest.size());
  return is_near ? fmt::format("did you mean {}?", nearest) : "expected " + alternatives(words);
}

}  // namespace lindley::study_impl
