#pragma once

#include <string>
#include <vector>

#include "study/entry.hpp"

namespace lindley::app {

/// Warnings about a valid study: those from reading it, and for any spread that looks like a
/// fraction given for a percentage, or the reverse.
std::vector<std::string> doubts_about(const Entry& document);

}  // namespace lindley::app
