// Where finite differences evaluate a function whose outputs have the relative noise e.
//
// If it bends over a length L, a difference of order n with the step h errs by about (h / L)^n from
// truncation, and by e max(|x|, L) / h from noise. They balance at
//
//   h = L (e max(|x|, L) / L)^(1 / (n + 1)).
//
// Derivatives in the parameters only shape the proposal and the control variate, and cannot bias an
// estimate, so the first order will do. Those in the design make up the gradient: they get the
// second, also at a bound.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "lindley/black_box.hpp"

namespace lindley::detail {

/// Throws InputError unless the value of design coordinate `i` is in bounds.
void require_in_bounds(std::size_t i, double value, Interval bounds);

/// A design coordinate, and the two places near it where the function is also evaluated.
struct Stencil {
  double centre = 0;
  std::array<double, 2> nodes{};

  /// The slope at the centre of the parabola through the three values. A node where the value is
  /// -infinity, beyond the edge of a likelihood, is left out.
  [[nodiscard]] double slope(double at_centre, std::array<double, 2> at_nodes) const;
};

class Steps {
 public:
  /// Throws InputError.
  Steps(const Prior& prior, std::size_t design_size, const BlackBoxOptions& options);

  /// The value of parameter `p`, moved a step towards its median, which keeps it in the support.
  [[nodiscard]] double nudged(std::size_t p, double value) const;

  /// Throws InputError if the value of coordinate `i` is out of bounds.
  [[nodiscard]] Stencil around(std::size_t i, double value) const;

 private:
  struct Scale {
    double median;
    double spread;  ///< zero for a parameter whose scale is its own size
  };

  std::vector<Scale> scales_;
  std::vector<Interval> bounds_;
  double precision_;
};

}  // namespace lindley::detail
