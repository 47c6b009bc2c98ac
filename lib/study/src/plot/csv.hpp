// Tables as CSV (RFC 4180), for programs and for spreadsheets.
#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace lindley::plot {

class Csv {
 public:
  class Cell {
   public:
    /// With the fewest digits that read back exactly. NaN leaves the cell empty.
    Cell(double number);
    Cell(std::integral auto number) : field_(std::to_string(number)) {}
    /// Text that a spreadsheet would run as a formula gets an apostrophe in front.
    template <std::convertible_to<std::string_view> Text>
    Cell(const Text& text) : field_(text_field(text)) {}

    [[nodiscard]] const std::string& field() const { return field_; }

   private:
    static std::string text_field(std::string_view text);

    std::string field_;
  };

  explicit Csv(const std::vector<Cell>& header);

  /// Throws std::invalid_argument unless the row is as long as the header.
  void add_row(const std::vector<Cell>& row);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::size_t columns_;
  std::string text_;
};

}  // namespace lindley::plot
