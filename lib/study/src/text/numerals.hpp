// Numbers that come as text.
#pragma once

#include <optional>
#include <string_view>

namespace lindley::study_impl {

/// A finite number with a decimal point, such as "-1.5e3", "+2" or ".5", and nothing else.
std::optional<double> plain_number(std::string_view text);

enum class DecimalMark { point, comma };

/// The same with either mark. The other one, a space or an apostrophe may part the thousands.
std::optional<double> formatted_number(std::string_view text, DecimalMark mark);

}  // namespace lindley::study_impl
