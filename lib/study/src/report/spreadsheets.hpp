// design.csv and trace.csv.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "answers/trace.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

struct ListedDesign : RatedDesign {
  std::size_t id = 1;
  std::span<const Interval> windows{};  ///< by time, or empty
};

/// A row for each sample of each design.
std::string design_csv(const Protocol& study, std::span<const ListedDesign> designs);

/// A row for each step.
std::string trace_csv(const Protocol& study, const Trace& trace);

}  // namespace lindley::study_impl
