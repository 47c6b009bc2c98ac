// What all JSON of ours has in common.
#pragma once

#include <optional>
#include <string>

#include <nlohmann/json.hpp>

#include "lindley/error.hpp"

namespace lindley::study_impl {

using Json = nlohmann::ordered_json;

/// Rises when a key is removed or changes its meaning.
inline constexpr int json_format = 1;

template <class T>
void put_if_set(Json& object, const char* key, const std::optional<T>& value) {
  if (value) object[key] = *value;
}

/// Throws InputError for a depth that no file of ours has. Text that is no JSON throws too, or
/// without `strict` gives a discarded value.
inline Json parse_shallow(const std::string& text, bool strict = true) {
  static constexpr int deepest = 16;
  const auto watch = [](int depth, Json::parse_event_t, const Json&) {
    if (depth > deepest)
      throw InputError("must be nested at most " + std::to_string(deepest) + " deep");
    return true;
  };
  return Json::parse(text, watch, strict);
}

inline std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace lindley::study_impl
