// Files that are never seen half written, even after a crash or on a full disk.
#pragma once

#include <string>
#include <string_view>

namespace lindley::app {

/// Afterwards the file holds all of `bytes`, or else what it held before. A symbolic link stays,
/// and its target is written. Throws std::system_error.
void write_atomically(const std::string& path, std::string_view bytes);

/// Tries out all of that but the last step, and leaves nothing behind. Throws InputError.
void check_writable(const std::string& path);

}  // namespace lindley::app
