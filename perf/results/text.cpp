#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "results/formats.hpp"

namespace lindley::perf {
namespace {

std::string number_text(double value, int digits) {
  if (!std::isfinite(value)) return "-";
  if (value == std::round(value)) return fmt::format("{:.0f}", value);
  if (std::abs(value) < 1e-4) return fmt::format("{:.{}e}", value, digits - 1);
  const int whole_digits = 1 + static_cast<int>(std::floor(std::log10(std::abs(value))));
  return fmt::format("{:.{}f}", value, std::max(0, digits - whole_digits));
}

/// The heading, then the rows.
std::vector<Labels> cells_of(const Table& table) {
  const bool has_notes =
      std::ranges::any_of(table.rows, [](const Record& row) { return !row.note.empty(); });
  std::vector<Labels> lines{table.labels};
  for (const Column& column : table.columns) lines[0].push_back(column.name);
  if (has_notes) lines[0].emplace_back("note");
  for (const Record& row : table.rows) {
    Labels& line = lines.emplace_back(row.labels);
    for (std::size_t c = 0; c < table.columns.size(); ++c) {
      line.push_back(number_text(row.values.at(c), table.columns[c].digits));
    }
    if (has_notes) line.push_back(row.note);
  }
  return lines;
}

}  // namespace

std::string to_text(const Table& table) {
  std::vector<Labels> lines = cells_of(table);
  Labels rule;
  for (std::size_t c = 0; c < lines[0].size(); ++c) {
    std::size_t width = 2;
    for (const Labels& line : lines) width = std::max(width, line[c].size());
    const bool numeric = c >= table.labels.size() && c < table.labels.size() + table.columns.size();
    for (Labels& line : lines)
      line[c].insert(numeric ? 0 : line[c].size(), width - line[c].size(), ' ');
    rule.push_back(std::string(width - 1, '-') + (numeric ? ':' : '-'));
  }
  lines.insert(lines.begin() + 1, rule);

  std::string text = table.title + "\n\n";
  for (const Labels& line : lines) text += fmt::format("| {} |\n", fmt::join(line, " | "));
  return text;
}

}  // namespace lindley::perf
