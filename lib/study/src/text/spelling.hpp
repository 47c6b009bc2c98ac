// Words as people type them, and help with one that is not among those allowed.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace lindley::study_impl {

using Words = std::vector<std::string_view>;

bool is_among(const Words& words, std::string_view word);

/// Only ASCII letters have a case here.
std::string lower_case(std::string_view text);
bool same_letters(std::string_view a, std::string_view b);
/// The position of a word in any letter case, or the number of words if it is not among them.
std::size_t position_among(const Words& words, std::string_view word);
bool is_among_in_any_case(const Words& words, std::string_view word);

std::string_view trimmed(std::string_view text);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);
/// Short enough to quote in a message.
std::string excerpt(std::string_view text);

/// How many letters must be added, dropped, changed or swapped with a neighbour, whatever the case.
std::size_t edit_distance(std::string_view from, std::string_view to);

/// "a, b or c", with `quote` around each.
std::string alternatives(const Words& words, std::string_view quote = "");

/// "did you mean b?" if one of the words is near, and otherwise "expected a, b or c".
std::string suggestion(std::string_view given, const Words& words);

}  // namespace lindley::study_impl
