// The folder of --out, and which of the files in it a run may replace.
#pragma once

#include <string>
#include <vector>

#include "output/output_file.hpp"

namespace lindley::app {

/// To call before the computation. Throws InputError if a report could not be written there, or,
/// without `force`, only over a file that is not an earlier run's. It leaves nothing behind.
void check_folder(const std::string& folder, bool force);

/// Makes the report's folder ahead of time if `file` is to be in it. Throws InputError if the
/// report would take the file's place.
void make_room_for(const std::string& file, const std::string& folder);

void prepare_folder(const std::string& folder, const std::vector<OutputFile>& files);

}  // namespace lindley::app
