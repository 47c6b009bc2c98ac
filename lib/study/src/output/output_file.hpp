#pragma once

#include <string>

namespace lindley::app {

/// A file that is yet to be written.
struct OutputFile {
  std::string name;
  std::string bytes;
};

}  // namespace lindley::app
