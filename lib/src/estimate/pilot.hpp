// Chooses what a Method leaves unset, from short runs at one design. The pilot's samples play no
// part in any estimate, so its choices cannot bias one. Costs are counted in model evaluations,
// never timed, so the choices can be reproduced.
#pragma once

#include <span>

#include "estimate/recipe.hpp"
#include "lindley/evaluate.hpp"
#include "random/key.hpp"

namespace lindley::detail {

/// Throws InputError for a method that breaks a rule.
Recipe run_pilot(const Problem& problem, std::span<const double> design, const Method& method,
                 Output output, Key key, Effort& effort);

}  // namespace lindley::detail
