#pragma once

#include <string>

namespace lindley::app {

/// The text of an input file. All input passes through here. Throws InputError.
std::string read_text_file(const std::string& path);

}  // namespace lindley::app
