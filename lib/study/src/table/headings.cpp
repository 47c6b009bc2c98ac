#include "table/headings.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <string_view>

#include "protocol/time_unit.hpp"
#include "text/spelling.hpp"

namespace lindley::study_impl {
namespace {

constexpr std::string_view word_joints = "._/ ";

bool is_known_unit(std::string_view word) {
  static const Words amounts{"g",   "mg",   "ug",   "\u00B5g", "\u03BCg", "mcg", "ng",
                             "mol", "mmol", "umol", "nmol",    "U",       "IU"};
  return seconds_in(word) || is_among_in_any_case(amounts, word);
}

Heading with_bracketed_unit(std::string_view cell) {
  const std::size_t open = cell.find_first_of("([");
  if (open == cell.npos || !(cell.ends_with(')') || cell.ends_with(']'))) {
    return {std::string(cell), ""};
  }
  return {std::string(trimmed(cell.substr(0, open))),
          std::string(trimmed(cell.substr(open + 1, cell.size() - open - 2)))};
}

/// With no brackets, only a known unit can be told from the rest of a name.
std::optional<Heading> with_joined_unit(std::string_view cell) {
  const std::size_t joint = cell.find_first_of(word_joints);
  const std::size_t first = cell.find_first_not_of(word_joints, joint);
  if (first == cell.npos) return {};
  const std::string_view unit = cell.substr(first, cell.find_last_not_of(word_joints) + 1 - first);
  if (!is_known_unit(unit.substr(0, unit.find_first_of(word_joints)))) return {};
  return Heading{std::string(cell.substr(0, joint)), replaced(replaced(unit, "_", "/"), ".", "/")};
}

}  // namespace

std::vector<Heading> headings_of(const std::vector<std::string>& cells) {
  std::vector<Heading> headings(cells.size());
  std::ranges::transform(cells, headings.begin(), with_bracketed_unit);
  std::set<std::string> whole_names;
  for (const Heading& heading : headings) whole_names.insert(lower_case(heading.name));
  for (Heading& heading : headings) {
    const std::optional<Heading> split = with_joined_unit(heading.name);
    // Beside TIME, TIME_DAYS is just another column.
    if (split && heading.unit.empty() && !whole_names.contains(lower_case(split->name))) {
      heading = *split;
    }
  }
  for (std::size_t i = 0; i < cells.size(); ++i) headings[i].written = cells[i];
  return headings;
}

}  // namespace lindley::study_impl
