// What the benchmarks ask of the operating system.
#pragma once

#include <string>
#include <vector>

namespace lindley::perf {

using Command = std::vector<std::string>;

/// The standard output of a program. Throws std::runtime_error if it fails.
std::string output_of(const Command& command);

std::string own_path();
std::string processor_name();
/// The most memory that this process has had resident.
double peak_megabytes();

}  // namespace lindley::perf
