// Text on its way into SVG or HTML.
#pragma once

#include <string>
#include <string_view>

namespace lindley::plot {

/// Safe as an element's content or a quoted attribute. What XML forbids (control characters, bytes
/// that are not UTF-8) becomes the replacement character.
std::string escape(std::string_view text);

/// A generous guess at the width in a sans-serif font, in units of the font size.
double text_width(std::string_view text);

}  // namespace lindley::plot
