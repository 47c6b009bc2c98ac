#pragma once

#include "lindley/region.hpp"
#include "optimize/oracle.hpp"
#include "optimize/resume/journal.hpp"
#include "optimize/supervisor.hpp"

namespace lindley::detail {

/// What every stage of one search works with.
struct SearchContext {
  const Region& region;
  Oracle& oracle;
  Supervisor& supervisor;
  Journal& journal;
};

}  // namespace lindley::detail
