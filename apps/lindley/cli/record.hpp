// result.json: what --json prints, and all that it takes to get the same again.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "cli/input.hpp"
#include "output/json_text.hpp"
#include "output/output_file.hpp"

namespace lindley::app {

inline constexpr const char* record_name = "result.json";

/// CRC-32, in hexadecimal.
std::string checksum(std::string_view bytes);

/// All that decides a run's numbers: its command, study and options.
Json description_of(const Request& request, const Input& input);

/// `result` is the run's JSON, and `companions` are the files that go into the same folder.
std::string record_of(const std::string& result, const Request& request, const Input& input,
                      std::span<const OutputFile> companions);

/// For `lindley repeat`: the recorded request, with this one's wishes for output. Throws
/// InputError.
Request recalled(const Request& repeat);

/// Nothing if a run's JSON has the recorded numbers to the last bit, and otherwise a warning.
std::optional<std::string> discrepancy(const std::string& result, const Recorded& recorded);

/// Whether a file is the folder's record, or one that came with it and has not changed since.
bool is_from_earlier_run(const std::string& folder, const std::string& name);

}  // namespace lindley::app
