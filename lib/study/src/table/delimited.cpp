#include "table/delimited.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <string_view>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"

namespace lindley::study_impl {
namespace {

constexpr std::size_t most_table_rows = 200'000;
constexpr std::size_t most_table_columns = 1000;
constexpr std::size_t most_lines_above_header = 200;

/// Not so a row that starts with a spreadsheet's error, such as #DIV/0! or #N/A.
bool is_comment(std::string_view line) {
  if (!line.starts_with('#')) return line.starts_with('@');
  const std::string_view word = line.substr(0, line.find_first_of(",;| \t\n"));
  return !word.ends_with('!') && !word.ends_with('?') && word != "#N/A" && word != "#NV";
}

/// Takes a text apart row by row. CSV libraries know neither runs of spaces nor R's row names.
class Scanner {
 public:
  Scanner(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] std::size_t lines_passed() const { return lines_passed_; }
  [[nodiscard]] bool has_open_quote() const { return has_open_quote_; }
  [[nodiscard]] bool starts_with_quote() const { return rest_.starts_with('"'); }

  /// No cells for a comment. It stops one cell past the limit.
  std::vector<std::string> row() {
    std::vector<std::string> cells;
    skip_padding();
    if (is_comment(rest_)) take_until("\n");
    while (!at_line_end() && cells.size() <= most_table_columns) {
      cells.push_back(cell());
      if (at_line_end()) break;
      if (separator_ != ' ') advance(1);
      skip_padding();
      if (at_line_end() && separator_ != ' ') cells.emplace_back();
    }
    advance(1);
    return cells;
  }

 private:
  [[nodiscard]] bool at_line_end() const { return rest_.empty() || rest_.front() == '\n'; }

  std::string_view advance(std::size_t count) {
    const std::string_view passed = rest_.substr(0, count);
    rest_.remove_prefix(passed.size());
    lines_passed_ += static_cast<std::size_t>(std::ranges::count(passed, '\n'));
    return passed;
  }

  std::string_view take_until(std::string_view stops) {
    return advance(rest_.find_first_of(stops));
  }
  void skip_padding() { advance(rest_.find_first_not_of(separator_ == '\t' ? " " : " \t")); }

  std::string cell() {
    std::string text;
    while (starts_with_quote()) {
      advance(1);
      text += take_until("\"");
      has_open_quote_ = done();
      advance(1);
      if (starts_with_quote()) text += '"';
    }
    text += take_until(separator_ == ' ' ? " \t\n" : std::string{separator_, '\n'});
    return std::string(trimmed(text));
  }

  std::string_view rest_;
  char separator_;
  std::size_t lines_passed_ = 0;
  bool has_open_quote_ = false;
};

struct Header {
  Sheet sheet;
  std::size_t known = 0;  ///< of its names
  bool is_quoted = false;
  std::string_view body{};

  /// A title may hold the word "time" too, but among more words that mean nothing here.
  [[nodiscard]] bool beats(const Header& other) const {
    return std::tuple(known, other.sheet.headings.size()) >
           std::tuple(other.known, sheet.headings.size());
  }
};

std::optional<Header> as_header(std::string_view line, char separator, const Words& expected) {
  // NONMEM wants its header to look like a comment.
  const bool is_marked = is_comment(line);
  Scanner scanner(line.substr(is_marked ? 1 : 0), separator);
  const bool is_quoted = scanner.starts_with_quote();
  Header header{.sheet = {separator, 0, headings_of(scanner.row()), {}}, .is_quoted = is_quoted};
  bool has_first = false;
  for (const Heading& heading : header.sheet.headings) {
    const std::size_t position = position_among(expected, heading.name);
    has_first = has_first || position == 0;
    header.known += position < expected.size() ? 1 : 0;
  }
  const bool is_prose = header.known < 3 && 2 * header.known < header.sheet.headings.size();
  if (!has_first || (is_marked && is_prose)) return {};
  return header;
}

Header find_header(const TextFile& file, const Words& expected) {
  std::optional<Header> best;
  std::string_view rest = file.text;
  for (std::size_t number = 1; number <= most_lines_above_header && !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      std::optional<Header> header = as_header(line, separator, expected);
      if (!header || (best && !header->beats(*best))) continue;
      header->sheet.header_line = number;
      header->body = rest;
      best = std::move(header);
    }
  }
  if (!best) {
    const std::string_view text = trimmed(file.text);
    throw InputError(
        fmt::format("{}: needs a header with a column {}, but {}", file.name, expected.front(),
                    text.empty() ? "it is empty"
                                 : "it starts with: " + excerpt(text.substr(0, text.find('\n')))));
  }
  // With one column there is nothing to part, and a comma can only be within a number.
  if (best->sheet.headings.size() == 1) best->sheet.separator = '\t';
  return *std::move(best);
}

[[noreturn]] void refuse_line(const TextFile& file, std::size_t line, const std::string& rule) {
  throw InputError(fmt::format("{}:{}: {}", file.name, line, rule));
}

/// How many cells there are up to the last that holds anything.
std::size_t filled(const std::vector<std::string>& cells) {
  const auto last =
      std::find_if_not(cells.rbegin(), cells.rend(), std::mem_fn(&std::string::empty));
  return static_cast<std::size_t>(cells.rend() - last);
}

/// R's write.table starts each row with its name, for which the header has no cell. A separator at
/// the end of each row makes one cell more too, but an empty one.
void drop_row_names(Sheet& sheet, bool is_quoted) {
  bool are_numbered = true;
  bool has_last_cell = false;
  for (std::size_t number = 0; const Sheet::Line& row : sheet.rows) {
    if (row.cells.size() != sheet.headings.size() + 1) return;
    are_numbered = are_numbered && row.cells.front() == std::to_string(++number);
    has_last_cell = has_last_cell || !row.cells.back().empty();
  }
  // Between commas, the cell too many may come from a decimal comma.
  sheet.has_guessed_row_names =
      !is_quoted && are_numbered && has_last_cell && sheet.separator != ',';
  if (!sheet.has_guessed_row_names && !(is_quoted && (are_numbered || has_last_cell))) return;
  for (Sheet::Line& row : sheet.rows) row.cells.erase(row.cells.begin());
}

Sheet scan_rows(const TextFile& file, const Header& header) {
  Sheet sheet = header.sheet;
  std::vector<Sheet::Line>& rows = sheet.rows;
  bool is_quoted = header.is_quoted;
  for (Scanner scanner(header.body, header.sheet.separator); !scanner.done();) {
    const std::size_t line = header.sheet.header_line + 1 + scanner.lines_passed();
    const bool starts_with_quote = scanner.starts_with_quote();
    std::vector<std::string> cells = scanner.row();
    if (scanner.has_open_quote()) refuse_line(file, line, "a quote is never closed");
    if (cells.size() > most_table_columns) {
      refuse_line(file, line, fmt::format("must have at most {} columns", most_table_columns));
    }
    if (filled(cells) == 0) continue;
    if (rows.size() == most_table_rows) {
      refuse_line(file, line, fmt::format("a table must have at most {} rows", most_table_rows));
    }
    is_quoted = is_quoted && starts_with_quote;
    rows.push_back({line, std::move(cells)});
  }
  drop_row_names(sheet, is_quoted);
  return sheet;
}

}  // namespace

Sheet split_table(const TextFile& file, const Words& expected) {
  const Header header = find_header(file, expected);
  if (header.sheet.headings.size() > most_table_columns) {
    refuse_line(file, header.sheet.header_line,
                fmt::format("must have at most {} columns", most_table_columns));
  }
  Sheet sheet = scan_rows(file, header);
  while (sheet.headings.back().name.empty()) sheet.headings.pop_back();
  const std::size_t width = sheet.headings.size();
  for (auto& [line, cells] : sheet.rows) {
    const bool is_long = filled(cells) > width;
    if (is_long || cells.size() < width) {
      refuse_line(
          file, line,
          fmt::format("has {} cells, but the header on line {} has {}; {}",
                      is_long ? filled(cells) : cells.size(), sheet.header_line, width,
                      is_long
                          ? "each column needs a heading, and a number with a comma needs quotes"
                          : "write . for a missing value, and # before a note"));
    }
    cells.resize(width);
  }
  return sheet;
}

}  // namespace lindley::study_impl
