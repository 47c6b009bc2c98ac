// What the doses and the error model make of the window: where the curve jumps, and from when on it
// can be measured.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "protocol/protocol.hpp"
#include "schedule/schedules.hpp"

namespace lindley::study_impl {

inline constexpr std::size_t most_jumps = 10'000;

/// The decimals that times are printed with.
int time_decimals(const Protocol& study);
/// The study's grid, or else the times with that many decimals.
Grid printable_times(const Protocol& study);

std::optional<double> lloq_of(const Noise& noise);
/// Whether an additive error or a limit of quantification hides the smallest values.
bool has_noise_floor(const Noise& noise);

/// Without a noise floor, a concentration of zero would be measured exactly, or have no logarithm.
bool is_measurable(double time, const Protocol& study);
/// The start of the window, or else the first printable time that is measurable. May be infinite.
double first_measurable(const Protocol& study);

/// For each bolus into the central compartment within the window, in order: the last printable time
/// before it, and the first at or after it. The list is cut off once it exceeds `most_jumps`.
std::vector<Interval> jumps(const Protocol& study);
/// Whether such a bolus arrives at this very time, up to rounding.
bool jumps_at(double time, const Protocol& study);

/// At most the length of the window.
double time_since_dose(double time, const Protocol& study);

/// The allowed part of the window.
TimeSet allowed_times(const Protocol& study);
/// Those of them that a search may choose: measurable, and on a clear side of every jump.
TimeSet open_times(const Protocol& study);

}  // namespace lindley::study_impl
