#include "document/document.hpp"

#include <algorithm>
#include <charconv>
#include <sstream>
#include <system_error>
#include <utility>
#include <vector>

#include <toml++/toml.h>

#include "document/own_stack.hpp"
#include "document/standard_form.hpp"
#include "document/toml_hints.hpp"
#include "lindley/error.hpp"
#include "text/spelling.hpp"

namespace lindley::study_impl {
namespace {

constexpr std::size_t most_study_mebibytes = 1;
constexpr std::size_t deepest_entry = 100;

/// Where entries come from. Only in a file do they have lines.
struct Origin {
  std::string name;
  bool is_file = false;

  [[nodiscard]] std::string place(const toml::source_region& source) const {
    return is_file ? name + ":" + std::to_string(source.begin.line) : name;
  }
};

/// Whether a list looks like [0,5, 1,5]: some commas between digits alone, and some before a space.
bool may_have_decimal_commas(const toml::array& list) {
  bool has_tight_comma = false;
  bool has_loose_comma = false;
  for (std::size_t i = 1; i < list.size(); ++i) {
    if (!list[i - 1].is_integer() || !list[i].is_integer()) return false;
    const toml::source_position end = list[i - 1].source().end;
    const toml::source_position next = list[i].source().begin;
    if (next.line != end.line) continue;
    (next.column == end.column + 1 ? has_tight_comma : has_loose_comma) = true;
  }
  return has_tight_comma && has_loose_comma;
}

Entry convert(const toml::node& node, const Origin& origin, std::size_t depth = 0) {
  Entry entry{.place = origin.place(node.source())};
  if (depth > deepest_entry) {
    throw InputError(entry.place + ": keys, tables and lists must be nested at most " +
                     std::to_string(deepest_entry) + " deep");
  }
  if (const toml::table* table = node.as_table()) {
    std::vector<const toml::key*> keys;
    for (const auto& item : *table) keys.push_back(&item.first);
    std::ranges::sort(keys, {}, [](const toml::key* key) { return key->source().begin; });
    for (const toml::key* key : keys) {
      entry.children.push_back(convert(*table->get(key->str()), origin, depth + 1));
      entry.children.back().key = key->str();
    }
  } else if (const toml::array* array = node.as_array()) {
    entry.kind = Entry::Kind::list;
    for (const toml::node& item : *array)
      entry.children.push_back(convert(item, origin, depth + 1));
    if (may_have_decimal_commas(*array)) {
      entry.doubts.push_back(entry.place + ": this list is read as " +
                             std::to_string(array->size()) +
                             " whole numbers; a decimal needs a point, as in 0.5");
    }
  } else if (node.is_number()) {
    entry.kind = Entry::Kind::number;
    entry.number = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                     : node.as_floating_point()->get();
  } else if (const auto* flag = node.as_boolean()) {
    entry.kind = Entry::Kind::flag;
    entry.number = flag->get() ? 1 : 0;
  } else if (const auto* text = node.as_string()) {
    entry.kind = Entry::Kind::text;
    entry.text = text->get();
  } else {
    entry.kind = Entry::Kind::date;
    std::ostringstream date;
    date << toml::toml_formatter(node);
    entry.text = date.str();
  }
  return entry;
}

/// toml++ sets no limit to dotted keys, and recurses over the tables that they make. Only the
/// parser can tell a dot in a key from any other, so it gets a stack on which every dot could be a
/// level, and `convert` judges the depth of what it found.
Entry parse_toml(std::string_view text, const Origin& origin) {
  constexpr std::size_t stack_per_level = 1024;
  const auto dots = static_cast<std::size_t>(std::ranges::count(text, '.'));
  Entry root;
  try {
    run_with_stack(dots * stack_per_level, [&] { root = convert(toml::parse(text), origin); });
  } catch (const std::system_error& error) {
    throw InputError(origin.name + ": has too many dots to read, " + std::to_string(dots) + ": " +
                     error.what());
  }
  return root;
}

Entry parse_file(std::string_view text, const std::string& file_name) {
  const Origin origin{file_name, true};
  try {
    Entry root = parse_toml(text, origin);
    root.place = file_name;
    return root;
  } catch (const toml::parse_error& error) {
    throw InputError(origin.place(error.source()) + ": not valid TOML at column " +
                     std::to_string(error.source().begin.column) + ": " +
                     std::string(error.description()) + toml_hint(text, error.source().begin.line));
  }
}

[[noreturn]] void refuse(const Override& change, const std::string& rule) {
  throw InputError(change.place + ": " + excerpt(change.path) + " = " + excerpt(change.value) +
                   ": " + rule);
}

Entry parse_value(const Override& change) {
  if (!is_utf8(change.value)) refuse(change, "must be text in UTF-8");
  try {
    Entry table = parse_toml("value = " + change.value, Origin{change.place});
    if (table.children.size() != 1) refuse(change, "must be a single value");
    return std::move(table.children.front());
  } catch (const toml::parse_error& error) {
    if (change.value.find_first_of("[{\"'") == 0) {
      refuse(change, "not valid TOML: " + std::string(error.description()));
    }
    // A shell takes the quotes off a word.
    return {.kind = Entry::Kind::text, .place = change.place, .text = change.value};
  }
}

/// "dose[2].amt" and "dose.2.amt" both give dose, 2, amt.
std::vector<std::string> split_path(const Override& change) {
  constexpr std::size_t deepest = 8;
  std::vector<std::string> steps(1);
  for (const char letter : change.path) {
    if (letter == '.' || letter == '[') {
      steps.emplace_back();
    } else if (letter != ']') {
      steps.back() += letter;
    }
  }
  if (steps.size() > deepest || std::ranges::any_of(steps, &std::string::empty)) {
    refuse(change, "the key must have the form table.key");
  }
  return steps;
}

/// A child of a table or a list, which need not exist yet.
struct Slot {
  Entry* parent;
  std::size_t position;
  std::string key;

  [[nodiscard]] bool exists() const { return position < parent->children.size(); }

  [[nodiscard]] Entry& get(const Override& change) const {
    if (!exists()) parent->children.push_back({.key = key, .place = change.place});
    return parent->children[position];
  }
};

Slot locate(Entry& parent, const std::string& step, const Override& change,
            bool minds_case = false) {
  std::vector<Entry>& children = parent.children;
  if (parent.kind == Entry::Kind::table) {
    const auto is_alike = [&](const Entry& child) { return same_letters(child.key, step); };
    auto found = std::ranges::find(children, step, &Entry::key);
    if (found == children.end() && !minds_case) found = std::ranges::find_if(children, is_alike);
    return {&parent, static_cast<std::size_t>(found - children.begin()),
            found == children.end() ? step : found->key};
  }
  if (parent.kind != Entry::Kind::list) refuse(change, "what holds " + step + " is not a table");

  std::size_t number = 0;
  const char* end = step.data() + step.size();
  const bool is_number = std::from_chars(step.data(), end, number).ptr == end;
  if (!is_number && children.size() == 1) return locate(children.front(), step, change);
  if (number < 1 || number > children.size() + 1) {
    refuse(change, parent.key + " has " + std::to_string(children.size()) +
                       " items; choose one by its number, as in " + parent.key + ".1");
  }
  return {&parent, number - 1, ""};
}

void apply_override(Entry& root, const Override& change) {
  const std::vector<std::string> steps = split_path(change);
  Slot slot = locate(root, steps.front(), change);
  std::string path = lower_case(steps.front());
  for (const std::string& step : std::span(steps).subspan(1)) {
    slot = locate(slot.get(change), step, change, keys_keep_case(path, has_equations(root)));
    path += "." + lower_case(step);
  }

  if (change.value.empty()) {
    if (!slot.exists()) refuse(change, "there is no such key to remove");
    std::vector<Entry>& siblings = slot.parent->children;
    siblings.erase(siblings.begin() + static_cast<std::ptrdiff_t>(slot.position));
  } else {
    Entry& entry = slot.get(change);
    entry = parse_value(change);
    entry.key = slot.key;
    entry.overridden = true;
    if (slot.parent->key == "design") {  // where these two replace each other
      if (same_letters(slot.key, "times")) slot.parent->remove("samples");
      if (same_letters(slot.key, "samples")) slot.parent->remove("times");
    }
  }
}

}  // namespace

Entry parse_document(std::string_view text, const std::string& file_name,
                     std::span<const Override> overrides) {
  return changed(standard_form(parse_file(text, file_name)), overrides);
}

Entry read_document(const std::string& path) {
  return read_document(read_text_file(path, most_study_mebibytes));
}

Entry read_document(const TextFile& file) {
  try {
    Entry document = parse_document(file.text, file.name);
    document.doubts = file.doubts;
    return document;
  } catch (const InputError& error) {
    if (file.doubts.empty()) throw;
    throw InputError(error.what() + ("\n" + file.doubts.front()));  // it may be the cause
  }
}

Entry changed(Entry document, std::span<const Override> overrides) {
  for (const Override& change : overrides) apply_override(document, change);
  return standard_form(std::move(document));
}

}  // namespace lindley::study_impl
