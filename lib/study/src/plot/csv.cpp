#include "plot/csv.hpp"

#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

namespace lindley::plot {

Csv::Cell::Cell(double number) : field_(std::isnan(number) ? "" : fmt::format("{}", number)) {}

std::string Csv::Cell::text_field(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool formula = first != text.npos && text.find_first_of("=+-@") == first;
  // Semicolons and tabs part the cells in some locales.
  if (!formula && text.find_first_of(",;\t\"\r\n") == text.npos) return std::string(text);

  std::string quoted = formula ? "\"'" : "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

Csv::Csv(const std::vector<Cell>& header) : columns_(header.size()) { add_row(header); }

void Csv::add_row(const std::vector<Cell>& row) {
  if (row.size() != columns_) {
    throw std::invalid_argument(
        fmt::format("a row has {} cells, but the header has {}", row.size(), columns_));
  }
  for (const Cell& cell : row) {
    text_ += cell.field();
    text_ += &cell == &row.back() ? "\r\n" : ",";
  }
}

}  // namespace lindley::plot
