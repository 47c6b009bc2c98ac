// Markup that is safe by construction: any string becomes text, unless it is declared to be markup.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include "plot/figure.hpp"
#include "plot/text.hpp"

namespace lindley::study_impl {

class Html {
 public:
  Html() = default;
  template <std::convertible_to<std::string_view> Text>
  Html(const Text& text) : markup_(plot::escape(text)) {}

  /// Only for what the program itself wrote.
  static Html trusted(std::string markup);

  Html& operator+=(const Html& more);
  friend Html operator+(Html first, const Html& second) { return first += second; }

  [[nodiscard]] const std::string& markup() const { return markup_; }

 private:
  std::string markup_;
};

/// Numbers with their units, which break only before a ± and after a comma or a "to".
Html typeset(std::string_view text);

/// `tag` may have a class, as in "p.note".
Html element(const char* tag, const Html& content);

Html html_section(const Html& heading, const Html& content);

struct HtmlColumn {
  Html heading;
  const char* cell = "td";  ///< the tag of its cells, with a class from report.css
};
using HtmlRow = std::vector<Html>;
/// A column whose cells are all empty is left out.
Html html_table(const std::vector<HtmlColumn>& columns, const std::vector<HtmlRow>& rows);

/// Side by side where there is room, and otherwise one below the other.
Html html_figures(const std::vector<plot::Figure>& figures, const Html& caption);

/// A whole page, which loads nothing and runs nothing.
std::string html_page(const Html& title, const Html& body);

}  // namespace lindley::study_impl
