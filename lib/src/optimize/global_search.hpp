// The automatic search. The cheap sketch proposes; the unbiased estimates decide and refine:
//
//   1. explore the sketch for its local optima
//   2. rank the best few on common random numbers
//   3. climb from those still in the running, with a batch that grows as the gradient fades
//   4. keep the winner only if it clearly beats the given design
#pragma once

#include <vector>

#include "optimize/context.hpp"

namespace lindley::detail {

struct SearchResult {
  Design design;
  std::vector<RatedDesign> local_optima;
};

SearchResult search_globally(const Problem& problem, const Design& start,
                             const OptimizeOptions& options, const SearchContext& context);

}  // namespace lindley::detail
