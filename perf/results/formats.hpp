// The forms in which results leave the program.
#pragma once

#include <string>

#include "results/run.hpp"

namespace lindley::perf {

/// The title, and a Markdown table whose columns line up in a terminal.
std::string to_text(const Table& table);

/// A panel for each of the table's charts.
std::string to_svg(const Table& table);

std::string to_json(const Run& run);
/// Throws InputError, whose message starts with `place`.
Run run_from_json(const std::string& text, const std::string& place);

}  // namespace lindley::perf
