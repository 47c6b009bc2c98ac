// What all JSON that the program writes has in common.
#pragma once

#include <optional>
#include <string>

#include <nlohmann/json.hpp>

namespace lindley::app {

using Json = nlohmann::ordered_json;

/// Rises when a key is removed or changes its meaning.
inline constexpr int json_format = 1;

template <class T>
void put_if_set(Json& object, const char* key, const std::optional<T>& value) {
  if (value) object[key] = *value;
}

inline std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace lindley::app
