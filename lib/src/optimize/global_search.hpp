// The automatic search. The cheap sketch proposes; the unbiased estimates decide and refine:
//
//   1. explore the sketch for its local optima
//   2. rank the best few on common random numbers
//   3. climb from those still in the running, with a batch that grows as the gradient fades
//   4. keep the winner only if it clearly beats the given design
#pragma once

#include <vector>

#include "optimize/oracle.hpp"
#include "optimize/supervisor.hpp"

namespace lindley::detail {

struct SearchResult {
  Design design;
  std::vector<RatedDesign> local_optima;
};

SearchResult search_globally(const Problem& problem, const Design& start, const Region& region,
                             const OptimizeOptions& options, Oracle& oracle,
                             Supervisor& supervisor);

}  // namespace lindley::detail
