#pragma once

#include "optimize/oracle.hpp"
#include "optimize/supervisor.hpp"

namespace lindley::detail {

/// Projected stochastic gradient ascent with the user's rule: Algorithm 1 of Goda et al.
Design ascend(Design design, const Region& region, const Ascent& settings, Oracle& oracle,
              Supervisor& supervisor);

}  // namespace lindley::detail
