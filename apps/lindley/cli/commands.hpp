#pragma once

#include "cli/outcome.hpp"
#include "cli/request.hpp"

namespace lindley::app {

/// Reads the study and runs the command on it. It writes nothing but checkpoints.
/// Throws InputError or ModelError.
Outcome execute(const Request& request);

}  // namespace lindley::app
