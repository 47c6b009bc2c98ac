// The name of a column, apart from the unit that its heading may carry.
#pragma once

#include <string>
#include <vector>

namespace lindley::study_impl {

struct Heading {
  std::string name;
  std::string unit;       ///< empty if there is none
  std::string written{};  ///< the whole cell
};

/// Knows "Time (h)", "Time [h]", "TIME_H", "Time/h", and R's "Time..h.".
std::vector<Heading> headings_of(const std::vector<std::string>& cells);

}  // namespace lindley::study_impl
