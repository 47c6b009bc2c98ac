// What the paper reports, each figure and claim held against our results.
#pragma once

#include "paper/comparison.hpp"
#include "paper/experiments.hpp"

namespace lindley::paper {

Section findings(const TestCaseResults& results);
Section findings(const PkResults& results);

}  // namespace lindley::paper
