// result.json: what --json prints, and all that it takes to get the same again.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "cli/input.hpp"
#include "output/json_text.hpp"
#include "output/output_file.hpp"

namespace lindley::app {

inline constexpr const char* record_name = "result.json";
inline constexpr std::size_t most_record_mebibytes = 64;

/// In the order of `Command`.
inline const Words recorded_commands{"optimize", "evaluate", "compare", "sweep", "diagnose"};
/// As they are called on the command line.
inline const Words recorded_options{"seed", "tolerance", "samples",  "levels",
                                    "from", "to",        "gradient", "times"};

Json this_build();

/// All that decides a run's numbers: its command, study and options.
Json description_of(const Request& request, const Input& input);

/// `result` is the run's JSON, and `companions` are the files that go into the same folder.
std::string record_of(const std::string& result, const Request& request, const Input& input,
                      std::span<const OutputFile> companions);

/// Throws InputError, without the file's name, or Json::exception.
Json parse_record(const std::string& text);

}  // namespace lindley::app
