#pragma once

#include <optional>
#include <string>
#include <vector>

#include "files/report_folder.hpp"
#include "lindley/study.hpp"

namespace lindley::app {

/// All that a command has to say and to write. See delivery.hpp.
struct Outcome {
  std::string output;  ///< for standard output
  std::vector<std::string> warnings{};
  bool interrupted = false;
  std::vector<std::string> notes{};     ///< for standard error, like the warnings
  std::optional<std::string> folder{};  ///< of a report
  std::vector<study::File> files{};     ///< in that folder, if there is one
  Replace replace = Replace::earlier_run;
};

}  // namespace lindley::app
