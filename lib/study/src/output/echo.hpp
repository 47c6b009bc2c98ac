#pragma once

#include <string>

#include "protocol/study.hpp"

namespace lindley::app {

/// How a study was understood. Every spread is given both ways, so that a variance mistaken for an
/// SD shows, and every dose is listed.
std::string echo(const Study& study);
/// The same without the title.
std::string echo_settings(const Study& study);

/// The names of the parameters that count, or nothing if all do.
std::string list_focus(const Study& study);

}  // namespace lindley::app
