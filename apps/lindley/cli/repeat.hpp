// `lindley repeat`: from a result.json back to its request, and the two runs compared.
#pragma once

#include <optional>
#include <string>

#include "cli/request.hpp"

namespace lindley::app {

/// The recorded request, with this one's wishes for output. Throws InputError.
Request recalled(const Request& repeat);

/// Nothing if a run's JSON has the recorded numbers to the last bit, and otherwise a warning.
std::optional<std::string> discrepancy(const std::string& result, const Recorded& recorded);

}  // namespace lindley::app
