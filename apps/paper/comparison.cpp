#include "paper/comparison.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <fmt/format.h>

namespace lindley::paper {
namespace {

using Row = std::array<std::string, 4>;

std::string markdown_table(const std::vector<Row>& rows) {
  std::array<std::size_t, 4> widths{};
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) text += fmt::format("| {:{}} ", row[i], widths[i]);
    text += "|\n";
    if (&row != &rows.front()) continue;
    for (const std::size_t width : widths) text += '|' + std::string(width + 2, '-');
    text += "|\n";
  }
  return text;
}

}  // namespace

std::string to_text(Measured measured) {
  if (!(measured.se > 0)) return fmt::format("{:.4g}", measured.value);
  // One digit of the error, or two where the first is a 1 or a 2.
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(measured.se / 3))));
  return fmt::format("{0:.{2}f} +- {1:.{2}f}", measured.value, measured.se, decimals);
}

Finding compare(std::string quantity, Published published, Measured ours,
                const std::string& explanation) {
  Finding finding{std::move(quantity), fmt::format("{:.{}f}", published.value, published.decimals),
                  to_text(ours)};
  const double difference = ours.value - published.value;
  const double se = std::hypot(ours.se, published.se);
  const double rounding = 0.5 * std::pow(10, -published.decimals);
  if (!(std::abs(difference) <= significant * se + rounding)) {
    finding.verdict = Verdict::differs;
    finding.note = fmt::format("Ours is {} by {}.{}{}", difference > 0 ? "higher" : "lower",
                               to_text(Measured{std::abs(difference), se}),
                               explanation.empty() ? "" : " ", explanation);
  } else if (significant * se > std::abs(published.value)) {
    finding.verdict = Verdict::unresolved;
    finding.note = "The noise is too large for agreement to mean much.";
  }
  return finding;
}

std::string to_text(const Section& section) {
  constexpr std::array marks{"agrees", "DIFFERS", "unresolved"};
  std::vector<Row> rows{{section.title, "published", "ours", "verdict"}};
  std::vector<std::string> notes;
  for (const Finding& finding : section.findings) {
    std::string mark = marks[static_cast<std::size_t>(finding.verdict)];
    if (!finding.note.empty()) {
      const auto index = std::find(notes.begin(), notes.end(), finding.note) - notes.begin();
      if (index == std::ssize(notes)) notes.push_back(finding.note);
      mark += fmt::format(" ({})", index + 1);
    }
    rows.push_back({finding.quantity, finding.published, finding.ours, mark});
  }
  std::string text = markdown_table(rows) + (notes.empty() ? "" : "\n");
  for (std::size_t i = 0; i < notes.size(); ++i) text += fmt::format("{}. {}\n", i + 1, notes[i]);
  return text;
}

}  // namespace lindley::paper
