// The pharmacokinetic example of section 4.2, from Ryan et al. (2014): when, within a day of one
// oral dose, should 15 blood samples be taken to learn the most about ka, ke and V?
#pragma once

#include <vector>

#include "lindley/problem.hpp"
#include "lindley/region.hpp"

namespace lindley::paper::pk_case {

inline constexpr Interval window{0, 24};

Problem problem();
Region region();
/// Every hour, from 1 to 15.
std::vector<double> start();

}  // namespace lindley::paper::pk_case
