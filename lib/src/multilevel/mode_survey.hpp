// Finds out whether posteriors have several modes, and from which starts they are reached.
//
// A proposal around one mode almost never visits another, so the estimate misses the entropy of
// the choice between them, up to log 2 for two, and its standard error shows nothing. The survey
// climbs from many starts for some outer samples, and keeps the few that recover that entropy.
#pragma once

#include <span>
#include <vector>

#include "lindley/problem.hpp"
#include "lindley/result.hpp"
#include "posterior/inner_recipe.hpp"
#include "random/key.hpp"

namespace lindley::detail {

struct ModeSurvey {
  std::vector<ModeStart> starts;
  double missed_entropy = 0;  ///< of modes that were seen, but that these starts do not reach
};

ModeSurvey survey_modes(const Problem& problem, std::span<const double> design, Key key,
                        Effort& effort);

}  // namespace lindley::detail
