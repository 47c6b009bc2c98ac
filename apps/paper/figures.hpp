// The paper's six figures, each with the numbers behind it.
#pragma once

#include <string>
#include <vector>

#include "paper/experiments.hpp"
#include "plot/csv.hpp"
#include "plot/figure.hpp"

namespace lindley::paper {

struct Exhibit {
  std::string name;  ///< of its files, without the extension
  plot::Figure figure;
  plot::Csv data;
};

std::vector<Exhibit> exhibits(const TestCaseResults& results);
std::vector<Exhibit> exhibits(const PkResults& results);

}  // namespace lindley::paper
