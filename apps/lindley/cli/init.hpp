#pragma once

#include "cli/outcome.hpp"
#include "cli/request.hpp"

namespace lindley::app {

/// `lindley init`: a shipped study to edit, or the list of them. Throws InputError.
Outcome run_init(const Request& request);

}  // namespace lindley::app
