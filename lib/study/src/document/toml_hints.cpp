#include "document/toml_hints.hpp"

#include <algorithm>
#include <cctype>

#include "text/spelling.hpp"

namespace lindley::study_impl {
namespace {

std::string_view line_of(std::string_view text, std::size_t number) {
  for (; number > 1 && text.find('\n') != text.npos; --number) {
    text.remove_prefix(text.find('\n') + 1);
  }
  return trimmed(text.substr(0, text.find('\n')));
}

/// "cv = 30.5%  # wide" has the shape "a=0.0%".
std::string shape_of(std::string_view line) {
  std::string shape;
  for (const char letter : line.substr(0, line.find('#'))) {
    const auto code = static_cast<unsigned char>(letter);
    const bool is_digit = std::isdigit(code) != 0;
    if (!is_digit && std::isalpha(code) == 0) {
      if (letter != ' ') shape += letter;
    } else if (!shape.ends_with('a') && !(is_digit && shape.ends_with('0'))) {
      shape += is_digit ? '0' : 'a';
    }
  }
  return shape;
}

std::string_view cure_for(std::string_view line) {
  const std::string shape = shape_of(line);
  const auto has = [&](const Words& parts) {
    return std::ranges::any_of(parts, [&](auto part) { return shape.find(part) != shape.npos; });
  };
  if (shape.starts_with('{')) return "This is JSON; `lindley repeat` runs a result.json.";
  if (!has({"=", "[", "]"}) && lower_case(line).find("time") != line.npos) {
    return "If this is a table, give it with --table, after a study.";
  }
  if (has({"“", "”", "‘", "’", "„"})) return "Write straight quotes, not curly ones.";
  if (has({"−", "–"})) return "Write a plain hyphen for a minus sign.";
  if (has({"0%"})) return "Put a percentage in quotes, as in cv = \"30%\".";
  if (has({"=0,0"}))
    return "Write a decimal point and no other separator, as in 1250.5, and a list in square "
           "brackets.";
  if (has({"=.0", "[.0", ",.0", "0.,", "0.]", "0.}"}) || shape.ends_with("0.")) {
    return "Write a digit on both sides of the point, as in 0.5.";
  }
  if (has({"=a("})) return "Write a list in square brackets, and an equation in quotes.";
  if (has({"=a"})) return "Put text in quotes, and write true and false in lower case.";
  if (has({"0a"})) return "Write a number without its unit; [units] holds the labels.";
  if (has({"\\"})) return "Put text with a backslash in single quotes.";
  if (has({";"})) return "Put commas between items, and start a comment with #.";
  return "";
}

}  // namespace

std::string toml_hint(std::string_view text, std::size_t line_number) {
  const std::string_view line = line_of(text, line_number);
  if (line.empty()) return "";
  const std::string_view cure = cure_for(line);
  return "\n    " + excerpt(line) + (cure.empty() ? "" : "\n") + std::string(cure);
}

}  // namespace lindley::study_impl
