// Help with a word that is not among those allowed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lindley::app {

using Words = std::vector<std::string_view>;

/// "a, b or c", with `quote` around each.
std::string alternatives(const Words& words, std::string_view quote = "");

/// "did you mean b?" if one of the words is near, and otherwise "expected a, b or c".
std::string suggestion(std::string_view given, const Words& words);

}  // namespace lindley::app
