// A study in the library's terms.
#pragma once

#include "lindley/problem.hpp"
#include "lindley/region.hpp"
#include "study/study.hpp"

namespace lindley::app {

/// Its design is a list of as many sampling times as the study has.
Problem problem_of(const Study& study);

Region region_of(const Study& study);

}  // namespace lindley::app
