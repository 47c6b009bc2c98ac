#include "report/html.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "embedded/embedded.hpp"
#include "text/spelling.hpp"

namespace lindley::study_impl {

Html Html::trusted(std::string markup) {
  Html html;
  html.markup_ = std::move(markup);
  return html;
}

Html& Html::operator+=(const Html& more) {
  markup_ += more.markup_;
  return *this;
}

Html typeset(std::string_view text) {
  std::string joined = replaced(text, " ", "\u00A0");
  for (const auto& [unbroken, breakable] :
       {std::pair{",\u00A0", ", "}, {";\u00A0", "; "}, {"to\u00A0", "to "}, {"\u00A0±", " ±"}}) {
    joined = replaced(joined, unbroken, breakable);
  }
  return joined;
}

Html element(const char* tag, const Html& content) {
  const std::string_view whole = tag;
  const std::string_view name = whole.substr(0, whole.find('.'));
  const std::string style =
      name == whole ? "" : fmt::format(R"( class="{}")", whole.substr(name.size() + 1));
  return Html::trusted(fmt::format("<{0}{1}>{2}</{0}>", name, style, content.markup()));
}

Html html_section(const Html& heading, const Html& content) {
  return element("section", element("h2", heading) + "\n" + content) + "\n";
}

Html html_table(const std::vector<HtmlColumn>& columns, const std::vector<HtmlRow>& rows) {
  Html head;
  std::vector<Html> lines(rows.size());
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const auto is_blank = [c](const HtmlRow& row) { return row.at(c).markup().empty(); };
    if (std::ranges::all_of(rows, is_blank)) continue;
    head += element(("th" + std::string(columns[c].cell).substr(2)).c_str(), columns[c].heading);
    for (std::size_t r = 0; r < rows.size(); ++r) lines[r] += element(columns[c].cell, rows[r][c]);
  }
  Html body;
  for (const Html& line : lines) body += element("tr", line) + "\n";
  return element("div.scroll",
                 element("table", element("thead", element("tr", head)) + element("tbody", body)));
}

Html html_figures(const std::vector<plot::Figure>& figures, const Html& caption) {
  Html panels;
  for (const plot::Figure& figure : figures) panels += Html::trusted(plot::to_svg(figure));
  return element("figure", element("div.panels", panels) + element("figcaption", caption)) + "\n";
}

std::string html_page(const Html& title, const Html& body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
<link rel="icon" href="data:,">
<style>
{}</style>
</head>
<body>
{}</body>
</html>
)",
                     title.markup(), report_style(), body.markup());
}

}  // namespace lindley::study_impl
