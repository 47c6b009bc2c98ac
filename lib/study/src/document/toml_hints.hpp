#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lindley::study_impl {

/// What to add to the message about a syntax error: the line, and its likely cure.
std::string toml_hint(std::string_view text, std::size_t line_number);

}  // namespace lindley::study_impl
