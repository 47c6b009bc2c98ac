#pragma once

#include "lindley/lindley.h"
#include "lindley/problem.hpp"
#include "lindley/region.hpp"

struct LindleyProblem {
  lindley::Problem problem;
  lindley::Region region;
};
