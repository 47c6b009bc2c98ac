// A study file as a tree of entries that know where they came from. Reading one checks it, and a
// failed check throws an InputError of the form "place: key = value: rule".
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/spelling.hpp"

namespace lindley::study_impl {

struct Entry {
  enum class Kind { table, list, number, text, flag, date };

  Kind kind = Kind::table;
  std::string key{};                  ///< in its table
  std::string path{};                 ///< from the root, such as "dose[2].amt"
  std::string place{};                ///< such as "study.toml:12" or "--set"
  bool overridden = false;            ///< set on the command line
  double number = 0;                  ///< of a number, or of a flag as 0 or 1
  std::string text{};                 ///< of a text, a date, or a number that was in quotes
  std::vector<Entry> children{};      ///< in the order of the file
  std::vector<std::string> doubts{};  ///< warnings about how it was read

  /// "place: key = value: remark".
  [[nodiscard]] std::string about(std::string_view remark) const;
  [[noreturn]] void refuse(std::string_view rule) const;

  [[nodiscard]] double as_number() const;  ///< finite
  [[nodiscard]] double as_positive() const;
  [[nodiscard]] double as_non_negative() const;
  [[nodiscard]] std::uint64_t as_count(std::uint64_t least, std::uint64_t most) const;
  [[nodiscard]] bool as_flag() const;
  [[nodiscard]] const std::string& as_text() const;
  [[nodiscard]] std::size_t as_one_of(const Words& words) const;  ///< its position, in any case
  [[nodiscard]] std::span<const Entry> as_list() const;

  // The rest is for tables.

  /// Refuses any key but these, and suggests the nearest.
  void allow_only(const Words& keys) const;

  [[nodiscard]] const Entry* find(std::string_view name) const;
  [[nodiscard]] Entry* find(std::string_view name);
  [[nodiscard]] const Entry& at(std::string_view name) const;

  /// Adds a child, or replaces the one with its key.
  Entry& put(Entry child);
  void remove(std::string_view name);

  /// Of keys that exclude each other, the one that is given.
  [[nodiscard]] const Entry* find_one(const Words& names) const;
  [[nodiscard]] const Entry& at_one(const Words& names) const;
};

}  // namespace lindley::study_impl
