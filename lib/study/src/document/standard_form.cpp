#include "document/standard_form.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <utility>

#include "text/numerals.hpp"

namespace lindley::study_impl {
namespace {

bool holds_equations(std::string_view path) {
  return is_among({"model.define", "model.rates", "model.initial"}, path);
}

std::string as_pk_name(const std::string& name) {
  const std::size_t position = position_among(pk_parameter_names, name);
  return position < pk_parameter_names.size() ? std::string(pk_parameter_names[position]) : name;
}

std::optional<double> quoted_number(const Entry& entry) {
  const std::string_view text = trimmed(entry.text);
  if (!text.ends_with('%')) return plain_number(text);
  const std::string digits(trimmed(text.substr(0, text.size() - 1)));
  if (entry.key == "cv") return plain_number(digits);
  // Not a division, which could give a neighbour of the fraction as it would be typed.
  if (is_among({"omega", "proportional_sd", "log_sd"}, entry.key)) {
    return plain_number(digits + "e-2");
  }
  return {};
}

void unquote(Entry& entry) {
  const std::string word = lower_case(trimmed(entry.text));
  if (const auto number = quoted_number(entry)) {
    entry.kind = Entry::Kind::number;
    entry.number = *number;
  } else if (word == "true" || word == "false") {
    entry.kind = Entry::Kind::flag;
    entry.number = word == "true" ? 1 : 0;
  }
}

/// [Model] and [model.rates] are one table, and [[Dose]] and [[dose]] one list.
void merge(Entry& first, Entry& second) {
  const auto holds_tables = [](const Entry& list) {
    return list.kind == Entry::Kind::list && list.path == list.key;
  };
  if (first.kind != second.kind || (first.kind != Entry::Kind::table && !holds_tables(first))) {
    second.refuse("is given twice, also at " + first.place +
                  "; letter case counts only in equations");
  }
  std::ranges::move(second.children, std::back_inserter(first.children));
}

class Standardizer {
 public:
  explicit Standardizer(const Entry& document) : is_built_in_(!has_equations(document)) {}

  void visit(Entry& entry, bool is_free_text = false) const {
    if (entry.kind == Entry::Kind::text && !is_free_text) unquote(entry);
    if (entry.kind == Entry::Kind::table) respell_keys(entry);
    if (entry.kind == Entry::Kind::list) number_items(entry);
    for (Entry& child : entry.children) {
      visit(child, entry.path == "units" || holds_equations(entry.path) ||
                       is_among({"title", "model.observe"}, child.path));
    }
  }

 private:
  [[nodiscard]] std::string standard_key(const Entry& table, const std::string& key) const {
    if (keys_keep_case(table.path, !is_built_in_)) return key;
    return table.path == "parameters" ? as_pk_name(key) : lower_case(key);
  }

  void respell_keys(Entry& table) const {
    std::map<std::string, std::size_t> positions;
    for (Entry& child : std::exchange(table.children, {})) {
      child.key = standard_key(table, child.key);
      child.path = table.path.empty() ? child.key : table.path + "." + child.key;
      const auto [known, is_new] = positions.emplace(child.key, table.children.size());
      if (is_new) {
        table.children.push_back(std::move(child));
      } else {
        merge(table.children[known->second], child);
      }
    }
  }

  void number_items(Entry& list) const {
    const bool names_parameters = is_built_in_ && is_among({"focus", "between"}, list.key);
    std::size_t number = 0;
    for (Entry& item : list.children) {
      item.path = list.path + "[" + std::to_string(++number) + "]";
      if (names_parameters) item.text = as_pk_name(item.text);
    }
  }

  bool is_built_in_;
};

}  // namespace

bool has_equations(const Entry& document) {
  const auto is_observe = [](const Entry& entry) { return same_letters(entry.key, "observe"); };
  return std::ranges::any_of(document.children, [&](const Entry& table) {
    return same_letters(table.key, "model") && std::ranges::any_of(table.children, is_observe);
  });
}

bool keys_keep_case(std::string_view path, bool with_equations) {
  return holds_equations(path) || (path == "parameters" && with_equations);
}

Entry standard_form(Entry document) {
  Standardizer(document).visit(document);
  return document;
}

}  // namespace lindley::study_impl
