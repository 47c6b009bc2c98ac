#include "document/entry.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"

namespace lindley::study_impl {
namespace {

std::string spell(const Entry& entry) {
  constexpr std::size_t most_shown = 6;
  switch (entry.kind) {
    case Entry::Kind::table:
      return "{...}";
    case Entry::Kind::number:
      return fmt::format("{}", entry.number);
    case Entry::Kind::text:
      return fmt::format("\"{}\"", excerpt(entry.text));
    case Entry::Kind::flag:
      return entry.number != 0 ? "true" : "false";
    case Entry::Kind::date:
      return entry.text;
    case Entry::Kind::list:
      break;
  }
  std::string items;
  for (std::size_t i = 0; i < std::min(entry.children.size(), most_shown); ++i) {
    items += (i > 0 ? ", " : "") + spell(entry.children[i]);
  }
  return fmt::format("[{}{}]", items, entry.children.size() > most_shown ? ", ..." : "");
}

}  // namespace

std::string Entry::about(std::string_view remark) const {
  if (path.empty()) return fmt::format("{}: the study {}", place, remark);
  const std::string name = excerpt(path);
  if (kind != Kind::table) return fmt::format("{}: {} = {}: {}", place, name, spell(*this), remark);
  return fmt::format("{}: {}: {}", place, path == key ? "[" + name + "]" : name, remark);
}

void Entry::refuse(std::string_view rule) const { throw InputError(about(rule)); }

double Entry::as_number() const {
  if (kind == Kind::text && text.find(',') != text.npos) {
    refuse("must be a number with no comma, which could mark decimals or thousands");
  }
  if (kind == Kind::text && text.ends_with('%')) refuse("must be a number, not a percentage");
  if (kind != Kind::number) refuse("must be a number");
  if (!std::isfinite(number)) refuse("must be finite");
  return number;
}

double Entry::as_positive() const {
  if (as_number() <= 0) refuse("must be positive");
  return number;
}

double Entry::as_non_negative() const {
  if (as_number() < 0) refuse("must not be negative");
  return number;
}

std::uint64_t Entry::as_count(std::uint64_t least, std::uint64_t most) const {
  if (as_number() != std::floor(number) || number < static_cast<double>(least) ||
      number > static_cast<double>(most)) {
    refuse(fmt::format("must be a whole number from {} to {}", least, most));
  }
  return static_cast<std::uint64_t>(number);
}

bool Entry::as_flag() const {
  if (kind != Kind::flag) refuse("must be true or false");
  return number != 0;
}

const std::string& Entry::as_text() const {
  if (kind != Kind::text) refuse("must be text in quotes");
  return text;
}

std::size_t Entry::as_one_of(const Words& words) const {
  const std::size_t position = position_among(words, trimmed(text));
  if (kind != Kind::text || position == words.size()) {
    refuse("must be " + alternatives(words, "\""));
  }
  return position;
}

std::span<const Entry> Entry::as_list() const {
  if (kind == Kind::table) {
    refuse(path == key ? fmt::format("must be written [[{}]]", key) : "must be a list");
  }
  if (kind != Kind::list) refuse("must be a list in square brackets");
  return children;
}

void Entry::allow_only(const Words& keys) const {
  if (kind != Kind::table) refuse("must be a table");
  for (const Entry& child : children) {
    if (!is_among(keys, child.key)) child.refuse("unknown key; " + suggestion(child.key, keys));
  }
}

const Entry* Entry::find(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &Entry::key);
  return found == children.end() ? nullptr : &*found;
}

Entry* Entry::find(std::string_view name) {
  return const_cast<Entry*>(std::as_const(*this).find(name));
}

Entry& Entry::put(Entry child) {
  if (kind != Kind::table) refuse("must be a table");
  Entry* old = find(child.key);
  return old != nullptr ? *old = std::move(child) : children.emplace_back(std::move(child));
}

void Entry::remove(std::string_view name) {
  std::erase_if(children, [name](const Entry& child) { return child.key == name; });
}

const Entry& Entry::at(std::string_view name) const { return at_one({name}); }

const Entry* Entry::find_one(const Words& names) const {
  const Entry* given = nullptr;
  for (const Entry& child : children) {
    if (!is_among(names, child.key)) continue;
    if (given != nullptr) {
      child.refuse(fmt::format("conflicts with {} ({}); give only one of {}", given->key,
                               given->place, alternatives(names)));
    }
    given = &child;
  }
  return given;
}

const Entry& Entry::at_one(const Words& names) const {
  const Entry* given = find_one(names);
  if (given == nullptr) {
    refuse("needs " + (path.empty() ? fmt::format("a table [{}]", names[0]) : alternatives(names)));
  }
  return *given;
}

}  // namespace lindley::study_impl
