// The one place where results leave the program.
#pragma once

#include <string>

#include "cli/commands.hpp"

namespace lindley::app {

/// To call before the computation. Throws InputError if a report could not be written there, or,
/// without `force`, only over a file that is not an earlier run's. It leaves nothing behind.
void check_folder(const std::string& folder, bool force);

/// Makes the report's folder ahead of time if `file` is to be in it. Throws InputError if the
/// report would take the file's place.
void make_room_for(const std::string& file, const std::string& folder);

/// Prints, and writes the files. If one fails, the other is still done. Throws std::system_error.
void deliver(const Outcome& outcome);

}  // namespace lindley::app
