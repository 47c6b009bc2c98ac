// The shipped studies as subjects of a benchmark.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lindley/optimize.hpp"
#include "study/document.hpp"

namespace lindley::perf {

struct Subject {
  Problem problem;
  std::vector<double> design;
  /// The search alone, and with the further answers that `lindley optimize` gives.
  std::function<Optimum(const OptimizeOptions&)> search, recommend;
};

/// `name` is that of a file in apps/studies.
Subject load(const std::string& name, const std::vector<app::Override>& changes = {});

/// A design of the Ryan study, with its EIG and gradient by Gauss-Hermite quadrature.
struct Reference {
  std::string name;
  std::vector<double> times;
  double eig;
  std::vector<double> gradient;
};

Reference hourly();
Reference papers_optimum();

}  // namespace lindley::perf
