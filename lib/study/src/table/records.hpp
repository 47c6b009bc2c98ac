// The rows of a NONMEM-style table as numbers, column by column. What they mean is in events.hpp.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "table/delimited.hpp"
#include "text/numerals.hpp"

namespace lindley::study_impl {

enum class Column { time, amt, evid, mdv, rate, dur, ii, addl, ss, cmt, dvid, id, time_unit, dv };

class Records {
 public:
  /// Throws InputError.
  explicit Records(const TextFile& file);

  [[nodiscard]] std::size_t size() const { return sheet_.rows.size(); }
  [[nodiscard]] bool has(Column column) const { return position(column).has_value(); }
  /// Whether it is a design.csv from `--out`.
  [[nodiscard]] bool is_own_design() const;
  /// From the heading, or from a row of units below it; empty if there is none.
  [[nodiscard]] std::string unit(Column column) const;
  [[nodiscard]] const std::vector<std::string>& doubts() const { return doubts_; }

  /// Nothing, or empty, if the value or the whole column is missing.
  [[nodiscard]] std::optional<double> number(std::size_t row, Column column) const;
  /// A name, or a number in its shortest form: NONMEM's own tables write 1 as 1.0000E+00.
  [[nodiscard]] std::string code(std::size_t row, Column column) const;

  /// The positions of the columns that are none of `Column`.
  [[nodiscard]] const std::vector<std::size_t>& other_columns() const { return other_columns_; }
  [[nodiscard]] const Heading& heading(std::size_t at) const { return sheet_.headings[at]; }
  [[nodiscard]] std::string code_at(std::size_t row, std::size_t at) const;
  /// "place: HEADING = value: remark".
  [[nodiscard]] std::string about(std::size_t row, std::size_t at, std::string_view remark) const;

  /// Such as "doses.csv:12".
  [[nodiscard]] std::string place(std::size_t row) const;
  [[nodiscard]] std::string header_place() const;
  /// Throws an InputError of the form "place: COLUMN = value: rule".
  [[noreturn]] void refuse(std::size_t row, Column column, std::string_view rule) const;

 private:
  [[nodiscard]] std::optional<std::size_t> position(Column column) const {
    return positions_[static_cast<std::size_t>(column)];
  }
  [[nodiscard]] std::string_view text(std::size_t row, Column column) const;
  [[nodiscard]] std::string_view text_at(std::size_t row, std::size_t at) const;
  void find_columns();
  void find_other_columns();
  void take_units_row();
  void drop_commented_rows();
  void find_decimal_mark();

  std::string file_name_;
  Sheet sheet_;
  std::vector<std::optional<std::size_t>> positions_;
  std::vector<std::size_t> other_columns_;
  DecimalMark mark_ = DecimalMark::point;
  std::vector<std::string> doubts_;
};

}  // namespace lindley::study_impl
