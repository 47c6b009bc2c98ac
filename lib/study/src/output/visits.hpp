// A schedule as people read it: one visit for each distinct time.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "answers/sampling_windows.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

struct Visit {
  double time = 0;
  std::size_t samples = 1;
  std::optional<Interval> window{};
  std::string remark{};  ///< what a nurse must know about the time, or why it is where it is
};

/// Of a design from a search, whose replicates differ a little.
std::vector<Visit> found_visits(const Protocol& study, std::span<const double> design,
                                const std::optional<Windows>& windows = {});
/// Of a design that the user gave, in which only equal times are replicates.
std::vector<Visit> given_visits(const Protocol& study, std::span<const double> design);

/// A design from a search on one line, such as "0.374 ×5, 4.758 h; amt 800".
std::string design_line(const Protocol& study, std::span<const double> design,
                        double spread = refined_spread);

std::string spell_time(double time, const Protocol& study);
/// Of the study's own design: a time as it was given, or the name of a dose variable.
std::string coordinate_name(const Protocol& study, std::size_t coordinate);
std::string list_dosing(const Protocol& study, std::span<const double> design);

}  // namespace lindley::study_impl
