#include "study/spelling.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include <fmt/core.h>

namespace lindley::app {
namespace {

bool same_letter(unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); }

/// The Levenshtein distance, whatever the letter case.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (same_letter(letter, to[j - 1]) ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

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
  const std::string_view nearest = *std::ranges::min_element(
      words, {}, [given](std::string_view candidate) { return edit_distance(given, candidate); });
  const bool is_near = 2 * edit_distance(given, nearest) <= std::max(given.size(), nearest.size());
  return is_near ? fmt::format("did you mean {}?", nearest) : "expected " + alternatives(words);
}

}  // namespace lindley::app
