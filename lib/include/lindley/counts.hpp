// Counts for general experiments, whose shape must then be `discrete`. Each draw inverts its
// distribution function at one standard normal noise. It has no derivatives, and needs none.
#pragma once

#include "lindley/export.h"
#include "lindley/simd/dual.hpp"

namespace lindley {

LINDLEY_API double binomial_quantile(double trials, double chance, double probability);
LINDLEY_API double poisson_quantile(double mean, double probability);

inline namespace LINDLEY_ISA {

template <class Trials, class T>
T draw_binomial(const Trials& trials, const T& chance, const T& noise) {
  return lanewise(binomial_quantile, Pack(value_of(trials)), value_of(chance),
                  normal_cdf(value_of(noise)));
}

template <class T>
T draw_poisson(const T& mean, const T& noise) {
  return lanewise(poisson_quantile, value_of(mean), normal_cdf(value_of(noise)));
}

/// count * log(x), which is zero for a count of zero even where x is zero.
template <class T>
T count_log(const T& count, const T& x) {
  return count * log(select(count > 0, x, T(1)));
}

}  // namespace LINDLEY_ISA
}  // namespace lindley
