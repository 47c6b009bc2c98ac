// From a request to the one study that it is about: the file, any tables, and the changes to them.
#pragma once

#include <vector>

#include "cli/request.hpp"
#include "protocol/study.hpp"

namespace lindley::app {

struct Input {
  Entry document;  ///< it holds all that `study` was read from, and needs no other file
  Study study;
  std::vector<std::vector<double>> schedules{};  ///< to compare; at least two
};

/// Throws InputError.
Input read_input(const Request& request);

}  // namespace lindley::app
