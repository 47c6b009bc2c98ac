#pragma once

#include <string>

#include "protocol/protocol.hpp"

namespace lindley::study_impl {

/// How a study was understood. Every spread is given both ways, so that a variance mistaken for an
/// SD shows, and every dose is listed.
std::string echo(const Protocol& study);
/// The same without the title.
std::string echo_settings(const Protocol& study);

/// The names of the parameters that count, or nothing if all do.
std::string list_focus(const Protocol& study);

}  // namespace lindley::study_impl
