// What can still be said after an interruption: an estimate with no pilot run, from as many samples
// as fit into a moment.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "multilevel/rounds.hpp"

namespace lindley::detail {

/// It comes with a warning. Nothing if the model is too slow for even one batch.
std::optional<Outcome> rough_estimate(const Problem& problem, std::span<const double> design,
                                      Output output, std::uint64_t seed, Effort& effort);

/// The settings that it uses.
inline Method rough_method() { return plain_recipe({}).method; }

}  // namespace lindley::detail
