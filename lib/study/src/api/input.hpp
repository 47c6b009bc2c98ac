// From a document, its tables and the changes to them, to the one study that a question is about.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "read/read.hpp"
#include "table/events.hpp"

namespace lindley::study_impl {

struct Source {
  struct Table : EventTable {
    std::string name;
  };

  Entry document;
  std::vector<Override> overrides{};
  std::vector<Table> tables{};
};

struct Input {
  Entry document;  ///< it holds all that `study` was read from, and needs no other file
  Protocol study;
  std::vector<std::vector<double>> schedules{};  ///< to compare; at least two
};

/// As a change, so that the times are checked like those of a file.
Override change_of_times(std::span<const double> times);

/// Both throw InputError.
Input read_input(const Source& source, Use use);
Input read_comparison(const Source& source, std::span<const std::vector<double>> schedules);

}  // namespace lindley::study_impl
