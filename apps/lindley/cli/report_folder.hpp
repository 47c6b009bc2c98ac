// The folder of --out, and which of the files in it a run may replace.
#pragma once

#include <span>
#include <string>

#include "output/output_file.hpp"

namespace lindley::app {

enum class Replace { nothing, earlier_run, anything };

/// To call before the computation. Throws InputError if a report could not be written there, or
/// only over a file that must stay. It leaves nothing behind.
void check_folder(const std::string& folder, Replace replace);

/// Makes the report's folder ahead of time if `file` is to be in it. Throws InputError if the
/// report would take the file's place.
void make_room_for(const std::string& file, const std::string& folder);

/// If a file that must stay is in the way, all go into a new folder within that one. Returns the
/// path of the page. Throws std::system_error.
std::string write_report(const std::string& folder, std::span<const OutputFile> files,
                         Replace replace);

}  // namespace lindley::app
