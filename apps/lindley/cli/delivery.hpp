// The one place where results leave the program.
#pragma once

#include "cli/outcome.hpp"

namespace lindley::app {

/// Prints, and writes the files. If one fails, the other is still done. Throws std::system_error.
void deliver(const Outcome& outcome);

}  // namespace lindley::app
