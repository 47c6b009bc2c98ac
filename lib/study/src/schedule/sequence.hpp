// Which sample comes when, where each has an interval of its own. Both functions take the
// intervals sorted by their lower ends, and return their indices in the order of time.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "schedule/time_set.hpp"

namespace lindley::study_impl {

using Order = std::vector<std::size_t>;

/// An interval for each of the sorted times. If each time can have one that holds it, it does.
Order match(std::span<const double> times, std::span<const Interval> bounds, double slack);

/// An order in which the samples fit into `open`, at least `gap` apart, if there is any.
std::optional<Order> feasible_order(std::span<const Interval> bounds, TimeSet open, double gap);

}  // namespace lindley::study_impl
