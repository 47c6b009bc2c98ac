#pragma once

#include <string>
#include <vector>

#include "cli/request.hpp"
#include "lindley/evaluate.hpp"

namespace lindley::app {

struct Outcome {
  std::string output;  ///< for standard output
  std::vector<Warning> warnings{};
  bool interrupted = false;
};

/// Reads the study and runs the command on it. Throws InputError or ModelError.
Outcome execute(const Request& request);

}  // namespace lindley::app
