#include "table/records.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"
#include "protocol/time_unit.hpp"

namespace lindley::study_impl {
namespace {

/// In the order of `Column`.
const Words column_names{"TIME", "AMT", "EVID", "MDV",  "RATE", "DUR",       "II",
                         "ADDL", "SS",  "CMT",  "DVID", "ID",   "TIME_UNIT", "DV"};

std::string_view name_of(Column column) { return column_names[static_cast<std::size_t>(column)]; }

/// Those that hold measures, and so show which decimal mark a table has.
constexpr std::array measured_columns{Column::time, Column::amt, Column::rate,
                                      Column::dur,  Column::ii,  Column::addl};

/// Whether an unknown heading is likely to stand for a column that changes the doses.
bool is_mistaken_for(std::string_view heading, Column column) {
  if (const std::size_t sign = heading.find('='); sign != heading.npos && column != Column::dv) {
    const Words sides{trimmed(heading.substr(0, sign)), trimmed(heading.substr(sign + 1))};
    return is_among_in_any_case(sides, name_of(column)) && !is_among_in_any_case(sides, "DROP") &&
           !is_among_in_any_case(sides, "SKIP");
  }
  if (column == Column::amt && is_among_in_any_case({"AMOUNT", "DOSE"}, heading)) return true;
  if (column == Column::dur && is_among_in_any_case({"DURATION", "TINF"}, heading)) return true;
  if (column == Column::ii && is_among_in_any_case({"INTERVAL", "TAU"}, heading)) return true;
  const std::string_view first_word = heading.substr(0, heading.find_first_of("._ "));
  if (column < Column::dvid && same_letters(first_word, name_of(column))) return true;
  const Words covariates{"RACE", "ALT", "AST", "CRT", "LNDV", "MDRD"};
  return column < Column::dvid && name_of(column).size() > 2 && heading.size() <= 5 &&
         !is_among_in_any_case(covariates, heading) && edit_distance(heading, name_of(column)) == 1;
}

const Words subject_headings{"SUBJECT",    "SUBJECT_ID", "SUBJECT ID", "SUBJECT.ID", "SUBJECTID",
                             "SUBJ",       "SUBJID",     "USUBJID",    "PATIENT",    "PATIENT_ID",
                             "PATIENT ID", "PATIENT.ID", "PATID",      "ANIMAL"};

const Words comment_headings{"COM",    "COMM", "COMMENT", "COMMENTS", "CFLAG",
                             "C=DROP", "IGN",  "IGNORE",  "EXCL",     "EXCLUDE"};

bool is_missing(std::string_view cell) {
  static const Words missing{"", ".", "NA", "N/A", "#N/A", "NaN", "NULL"};
  return is_among_in_any_case(missing, cell);
}

/// Those of a design.csv that say nothing about doses or times.
const Words result_headings{"sample", "window_first", "window_last", "eig", "eig_se", "title"};

std::string about_cell(std::string_view place, std::string_view heading, std::string_view cell,
                       std::string_view remark) {
  return fmt::format("{}: {} = {}: {}", place, heading, cell.empty() ? "." : excerpt(cell), remark);
}

}  // namespace

Records::Records(const TextFile& file)
    : file_name_(file.name),
      sheet_(split_table(file, column_names)),
      positions_(column_names.size()),
      doubts_(file.doubts) {
  if (sheet_.has_guessed_row_names) {
    doubts_.push_back(
        header_place() +
        ": each row has a cell more than the header; the first is taken for its number");
  }
  find_columns();
  find_other_columns();
  take_units_row();
  drop_commented_rows();
  find_decimal_mark();
}

void Records::find_columns() {
  for (std::size_t i = 0; i < sheet_.headings.size(); ++i) {
    const std::size_t column = position_among(column_names, sheet_.headings[i].name);
    if (column == column_names.size()) continue;
    if (std::exchange(positions_[column], i) && static_cast<Column>(column) != Column::dv) {
      throw InputError(fmt::format("{}: has two columns {}", header_place(), column_names[column]));
    }
  }
  // If it were passed over, all subjects' doses would go into one.
  for (std::size_t i = 0; i < sheet_.headings.size() && !has(Column::id); ++i) {
    if (!is_among_in_any_case(subject_headings, sheet_.headings[i].name)) continue;
    sheet_.headings[i].name = name_of(Column::id);
    positions_[static_cast<std::size_t>(Column::id)] = i;
  }
}

bool Records::is_own_design() const {
  return std::ranges::all_of(result_headings, [this](std::string_view name) {
    return std::ranges::count(sheet_.headings, name, &Heading::name) > 0;
  });
}

void Records::find_other_columns() {
  for (std::size_t i = 0; i < sheet_.headings.size(); ++i) {
    const std::string& name = sheet_.headings[i].name;
    if (is_among_in_any_case(column_names, name) || is_among_in_any_case({"", "C"}, name)) continue;
    if (is_among_in_any_case(result_headings, name) && is_own_design()) continue;
    const std::string about = fmt::format("{}: column {}: ", header_place(), excerpt(name));
    if (is_among_in_any_case({"DATE", "DAT1", "DAT2", "DAT3"}, name)) {
      throw InputError(about + "dates are not read; count TIME from the start, and drop them");
    }
    for (std::size_t known = 0; known < column_names.size(); ++known) {
      if (positions_[known] || !is_mistaken_for(name, static_cast<Column>(known))) continue;
      throw InputError(fmt::format("{}did you mean {}? If not, give it another name", about,
                                   column_names[known]));
    }
    other_columns_.push_back(i);
  }
}

void Records::take_units_row() {
  const auto bare = [](std::string_view cell) {
    return std::string(
        cell.starts_with('(') || cell.starts_with('[') ? cell.substr(1, cell.size() - 2) : cell);
  };
  if (size() == 0 || !seconds_in(bare(text(0, Column::time)))) return;
  for (const Column column : measured_columns) {
    const std::string unit = bare(text(0, column));
    const auto at = position(column);
    if (at && !unit.empty() && unit != "-") sheet_.headings[*at].unit = unit;
  }
  sheet_.rows.erase(sheet_.rows.begin());
}

// By custom a first column C marks the rows to ignore: with IGNORE=@, by any letter.
void Records::drop_commented_rows() {
  const auto is_marked = [](const Sheet::Line& row) {
    const std::string& cell = row.cells.front();
    return !is_missing(cell) && std::isalpha(static_cast<unsigned char>(cell.front())) != 0;
  };
  const auto first_row = [this](const auto& is_such) {
    return static_cast<std::size_t>(std::ranges::find_if(sheet_.rows, is_such) -
                                    sheet_.rows.begin());
  };
  const std::string& name = sheet_.headings.front().name;
  if (same_letters(name, "C")) {
    const std::size_t row = first_row([&](const Sheet::Line& line) {
      return is_marked(line) && !lower_case(line.cells.front()).starts_with('c');
    });
    if (row < size()) {
      doubts_.push_back(about(row, 0, "this row is skipped, like any with a letter in column C"));
    }
    std::erase_if(sheet_.rows, is_marked);
  } else if (!is_among_in_any_case(column_names, name) &&
             !std::ranges::all_of(sheet_.rows, is_marked)) {
    const std::size_t row = first_row([&](const Sheet::Line& line) {
      return is_marked(line) &&
             (is_among_in_any_case(comment_headings, name) || line.cells.front() == "C");
    });
    if (row == size()) return;
    throw InputError(about(row, 0,
                           "NONMEM would ignore a row that starts so; head the column C to skip "
                           "such rows, or move it from the first place to keep them"));
  }
}

// One number that can be read in only one way settles it for all.
void Records::find_decimal_mark() {
  std::optional<std::pair<std::size_t, Column>> ambiguous;
  for (std::size_t row = 0; row < size(); ++row) {
    for (const Column column : measured_columns) {
      const std::string_view cell = text(row, column);
      if (cell.find_first_of(".,") == cell.npos) continue;
      const auto with_point = formatted_number(cell, DecimalMark::point);
      const auto with_comma = formatted_number(cell, DecimalMark::comma);
      if (with_point.has_value() != with_comma.has_value()) {
        mark_ = with_point ? DecimalMark::point : DecimalMark::comma;
        return;
      }
      const bool is_usual_point =
          cell.find(',') == cell.npos && (sheet_.separator == ',' || sheet_.separator == ' ');
      if (with_point && !is_usual_point && !ambiguous) ambiguous = {row, column};
    }
  }
  if (!ambiguous) return;
  const auto [row, column] = *ambiguous;
  const std::string_view cell = text(row, column);
  refuse(row, column,
         fmt::format("could be {} or {}, and no other number in the table tells which; write it "
                     "with no mark for thousands, or with a fourth decimal",
                     formatted_number(cell, DecimalMark::point).value_or(0),
                     formatted_number(cell, DecimalMark::comma).value_or(0)));
}

std::string Records::unit(Column column) const {
  const auto at = position(column);
  return at ? sheet_.headings[*at].unit : "";
}

std::string_view Records::text_at(std::size_t row, std::size_t at) const {
  const std::string_view cell = sheet_.rows[row].cells[at];
  return is_missing(cell) ? std::string_view() : cell;
}

std::string_view Records::text(std::size_t row, Column column) const {
  const auto at = position(column);
  return at ? text_at(row, *at) : std::string_view();
}

std::string Records::code(std::size_t row, Column column) const {
  const auto at = position(column);
  return at ? code_at(row, *at) : "";
}

std::string Records::code_at(std::size_t row, std::size_t at) const {
  const std::string_view cell = text_at(row, at);
  if (cell.find_first_of(".,") == cell.npos) return std::string(cell);
  const auto value = formatted_number(cell, mark_);
  return value ? fmt::format("{}", *value) : std::string(cell);
}

std::optional<double> Records::number(std::size_t row, Column column) const {
  const std::string_view cell = text(row, column);
  if (cell.empty()) return {};
  if (const auto value = formatted_number(cell, mark_)) return value;
  if (cell.find(':') != cell.npos) {
    refuse(row, column, "must be a number, not a clock time; write 1.5 for an hour and a half");
  }
  const bool has_point = mark_ == DecimalMark::point;
  if (formatted_number(cell, has_point ? DecimalMark::comma : DecimalMark::point)) {
    refuse(row, column,
           fmt::format("must have a decimal {}, like the rest of the table",
                       has_point ? "point" : "comma"));
  }
  refuse(row, column, "must be a number, or . if it is missing");
}

std::string Records::place(std::size_t row) const {
  return fmt::format("{}:{}", file_name_, sheet_.rows[row].number);
}

std::string Records::header_place() const {
  return fmt::format("{}:{}", file_name_, sheet_.header_line);
}

std::string Records::about(std::size_t row, std::size_t at, std::string_view remark) const {
  return about_cell(place(row), excerpt(heading(at).written), sheet_.rows[row].cells[at], remark);
}

void Records::refuse(std::size_t row, Column column, std::string_view rule) const {
  const auto at = position(column);
  const std::string cell = at ? sheet_.rows[row].cells[*at] : "";
  throw InputError(about_cell(place(row), name_of(column), cell, rule));
}

}  // namespace lindley::study_impl
