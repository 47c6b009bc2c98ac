#include "table/delimited.hpp"

#include <algorithm>
#include <optional>
#include <string_view>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "lindley/error.hpp"

namespace lindley::app {
namespace {

constexpr std::size_t most_lines_above_header = 200;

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
    if (rest_.starts_with('#') || rest_.starts_with('@')) take_until("\n");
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

Heading heading_of(std::string_view cell) {
  const std::size_t open = cell.find_first_of("([");
  if (open == cell.npos || !(cell.ends_with(')') || cell.ends_with(']'))) {
    return {std::string(cell), ""};
  }
  return {std::string(trimmed(cell.substr(0, open))),
          std::string(trimmed(cell.substr(open + 1, cell.size() - open - 2)))};
}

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
  const bool is_comment = line.starts_with('#') || line.starts_with('@');
  Scanner scanner(line.substr(is_comment ? 1 : 0), separator);
  Header header{.sheet = {separator, 0, {}, {}}, .is_quoted = scanner.starts_with_quote()};
  bool has_first = false;
  for (const std::string& cell : scanner.row()) {
    const Heading& heading = header.sheet.headings.emplace_back(heading_of(cell));
    const std::size_t position = position_among(expected, heading.name);
    has_first = has_first || position == 0;
    header.known += position < expected.size() ? 1 : 0;
  }
  if (!has_first ||
      (is_comment && 2 * header.known < header.sheet.headings.size() && header.known < 3))
    return {};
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

/// How many cells there are up to the last that holds anything.
std::size_t filled(const auto& cells, const auto& is_empty) {
  return static_cast<std::size_t>(cells.rend() -
                                  std::find_if_not(cells.rbegin(), cells.rend(), is_empty));
}

}  // namespace

Sheet split_table(const TextFile& file, const Words& expected) {
  const Header header = find_header(file, expected);
  Sheet sheet = header.sheet;
  const auto refuse = [&](std::size_t line, const std::string& rule) {
    throw InputError(fmt::format("{}:{}: {}", file.name, line, rule));
  };
  if (sheet.headings.size() > most_table_columns) {
    refuse(sheet.header_line, fmt::format("must have at most {} columns", most_table_columns));
  }
  sheet.headings.resize(filled(sheet.headings, [](const Heading& it) { return it.name.empty(); }));
  const std::size_t width = sheet.headings.size();

  for (Scanner scanner(header.body, sheet.separator); !scanner.done();) {
    const std::size_t line = sheet.header_line + 1 + scanner.lines_passed();
    const bool may_be_named = header.is_quoted && scanner.starts_with_quote();
    std::vector<std::string> cells = scanner.row();
    if (scanner.has_open_quote()) refuse(line, "a quote is never closed");
    const std::size_t used = filled(cells, [](const std::string& cell) { return cell.empty(); });
    if (used == 0) continue;
    if (may_be_named && used == width + 1) {  // R's write.table gives row names no heading
      cells.erase(cells.begin());
    } else if (used > width || cells.size() < width) {
      const bool may_be_split = used > width && sheet.separator == ',';
      refuse(line, fmt::format("has {} cells, but the header on line {} has {}; {}",
                               used > width ? used : cells.size(), sheet.header_line, width,
                               may_be_split ? "a number with a comma needs quotes"
                                            : "write . for a missing value, and # before a note"));
    }
    if (sheet.rows.size() == most_table_rows) {
      refuse(line, fmt::format("a table must have at most {} rows", most_table_rows));
    }
    cells.resize(width);
    sheet.rows.push_back({line, std::move(cells)});
  }
  return sheet;
}

}  // namespace lindley::app
