// What tells one search from another, so that a checkpoint serves only the search that wrote it.
// Code cannot be compared, so a model and an update rule are known by what they compute.
#pragma once

#include <span>
#include <vector>

#include "lindley/optimize.hpp"
#include "optimize/resume/checkpoint.hpp"

namespace lindley::detail {

std::vector<Record> identity_of(const Problem& problem, std::span<const double> start,
                                const Region& region, const OptimizeOptions& options);

/// Unless `stored` begins with `identity`, throws a CheckpointError that names the difference.
void check_identity(std::span<const Record> identity, std::span<const Record> stored);

}  // namespace lindley::detail
