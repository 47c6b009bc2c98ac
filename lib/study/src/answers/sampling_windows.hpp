// A schedule as a protocol gives it: replicates together, and a window around each time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "lindley/windows.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

/// Placing the windows costs the square of the number of samples.
inline constexpr std::size_t most_windows = 200;

/// The share to which the times of replicates, counted from the latest dose, agree: in a search's
/// result, and in its runners-up, which it does not refine.
inline constexpr double refined_spread = 0.02;
inline constexpr double rough_spread = 0.08;

/// Splits sorted times into runs that differ by no more than a search's noise.
std::vector<std::span<const double>> replicates(std::span<const double> sorted,
                                                const Protocol& study,
                                                double spread = refined_spread);

/// A window for each time of a design that `search` gave. It stays within the sample's bounds and
/// allowed interval, and on its side of every jump. Replicates share one, and a fixed time stays.
Windows sampling_windows(const Protocol& study, std::span<const double> design, std::uint64_t seed);

}  // namespace lindley::study_impl
