// Designs whose EIG and gradient are known by quadrature, with no Monte Carlo.
#pragma once

#include <string>
#include <vector>

#include "subjects/studies.hpp"

namespace lindley::perf {

struct Reference {
  std::string name;
  Subject subject;
  double eig = 0;
  std::vector<double> gradient;

  [[nodiscard]] double squared_error(const std::vector<double>& estimate) const;
};

/// Two designs of the Ryan study, by Gauss-Hermite quadrature around the posterior's mode.
Reference hourly();
Reference papers_optimum();

/// y = a + t b^2 + noise: the posterior lies along a parabola.
Reference curved_ridge();
/// y = sin(w t) + noise: about 13 values of w within two prior SDs explain each y.
Reference many_modes();

}  // namespace lindley::perf
