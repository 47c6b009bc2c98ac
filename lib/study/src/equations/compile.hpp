// A system of equations as a model for the library. Derivatives are taken on the graph, so those
// that are zero cost nothing, and the rest share their work with the values.
#pragma once

#include <cstddef>

#include "equations/system.hpp"
#include "lindley/ode.hpp"

namespace lindley::equations {

/// For a system without states: the observation is a formula in the time. Both throw InputError if
/// the derivatives make the graph too large.
Response compile_formula(System system, std::size_t observations);

OdeSystem compile_ode(System system);

}  // namespace lindley::equations
