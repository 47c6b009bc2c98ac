// Chooses what a Method leaves unset, from short runs at one design. The pilot's samples play no
// part in any estimate, so its choices cannot bias one. Costs are counted in model evaluations,
// never timed, so the choices can be reproduced.
#pragma once

#include <cstdint>
#include <span>

#include "multilevel/engine.hpp"

namespace lindley::detail {

/// Throws InputError for a method that breaks a rule.
Recipe run_pilot(const Problem& problem, std::span<const double> design, const Method& method,
                 Output output, Key key, Effort& effort);

/// The engine for the recipe of a pilot run with this seed.
Engine tuned_engine(const Problem& problem, std::span<const double> design, const Method& method,
                    Output output, std::uint64_t seed, Effort& effort);

}  // namespace lindley::detail
