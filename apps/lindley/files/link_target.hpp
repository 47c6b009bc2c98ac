#pragma once

#include <filesystem>

namespace lindley::app {

/// Where a write to `path` arrives: the same path with every symbolic link in it followed, also if
/// what it names does not exist yet. A link that the system would not follow is left in place.
std::filesystem::path link_target(const std::filesystem::path& path);

}  // namespace lindley::app
