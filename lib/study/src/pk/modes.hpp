// The response to a unit bolus is a sum of modes, weight * exp(-rate * t).
//
// Into the central compartment, with k10 the elimination rate and k1p, kp1 the rates to and from
// peripheral p, the modes' rates r_i are the roots of
//
//   P(r) = (k10 + sum k1p - r) N(r) - sum k1p kp1 N(r) / (kp1 - r),    N(r) = prod (kp1 - r),
//
// and weight_i = N(r_i) / (V prod_{j != i} (r_j - r_i)). The roots are positive and distinct.
//
// Through a depot that empties at the rate ka, each mode turns into the pair
//
//   weight * ka * (exp(-r t) - exp(-ka t)) / (ka - r).
#pragma once

#include <span>

#include "lindley/simd/dual.hpp"

namespace lindley::pk {

template <class T>
struct Mode {
  T rate;
  T weight;
};

/// The rate constants between the central compartment and a peripheral one.
template <class T>
struct Exchange {
  T out;
  T back;
};

/// Writes the two rates of a given sum and product, and keeps rounding from merging them.
template <class T>
void split_rates(const T& sum, const T& product, T& slow, T& fast) {
  const T square = sum * sum;
  fast = 0.5 * (sum + sqrt(max(square - 4 * product, 1e-16 * value_of(square))));
  slow = product / fast;
}

template <class T>
LINDLEY_INLINE T newton_step(const T& r, const T& c0, const T& c1, const T& c2) {
  return (c0 - r * (c1 - r * (c2 - r))) / (c1 - r * (2 * c2 - 3 * r));
}

/// The smallest root of c0 - c1 r + c2 r^2 - r^3, whose roots are all positive.
template <class T>
T smallest_root(const T& c0, const T& c1, const T& c2) {
  // From zero Newton's method climbs to it without overshooting. Each lane stops by itself, so its
  // result does not depend on its neighbours.
  constexpr int most_steps = 64;
  Pack climbed = 0;
  for (int i = 0; i < most_steps; ++i) {
    const Pack step = newton_step(climbed, value_of(c0), value_of(c1), value_of(c2));
    const Mask moving = step > 1e-6 * climbed;
    if (!any(moving)) break;
    climbed = select(moving, climbed + step, climbed);
  }
  // One more step in T gives the first derivatives, and another the second.
  T root = climbed;
#pragma GCC unroll 1
  for (int i = 0; i < 2; ++i) root += newton_step(root, c0, c1, c2);
  return root;
}

/// The modes of a bolus into the central compartment, one more than there are exchanges.
template <class T>
void find_modes(const T& elimination_rate, const T& inverse_volume,
                std::span<const Exchange<T>> exchanges, std::span<Mode<T>> modes) {
  const Exchange<T>& first = exchanges.front();
  const T sum = elimination_rate + first.out + first.back;
  const T product = elimination_rate * first.back;
  if (exchanges.size() == 1) {
    split_rates(sum, product, modes[0].rate, modes[1].rate);
  } else {
    const Exchange<T>& second = exchanges.back();
    const T c0 = product * second.back;
    const T c1 = product + sum * second.back + second.out * first.back;
    const T c2 = sum + second.out + second.back;
    modes[0].rate = smallest_root(c0, c1, c2);
    split_rates(c2 - modes[0].rate, c0 / modes[0].rate, modes[1].rate, modes[2].rate);
  }

  for (Mode<T>& mode : modes) {
    mode.weight = inverse_volume;
    const Mode<T>* other = modes.data();
    for (const Exchange<T>& exchange : exchanges) {
      if (other == &mode) ++other;
      mode.weight *= (exchange.back - mode.rate) / (other->rate - mode.rate);
      ++other;
    }
  }
}

// As ka meets r the quotient (exp(-r t) - exp(-ka t)) / (ka - r) cancels, and its derivatives do so
// sooner. But about the rates' midpoint it is an even, entire function of half their gap. So where
// that is below one node spacing, the quotient is interpolated from half gaps of 1 to 4 spacings.
// The result is again a sum of modes, which serves every kind of dose. Interpolation costs less
// than 1e-12 while r t < 30. Rounding costs about 1e-13 / (r t) of a bolus's curve, and
// 1e-8 / (r t) in second derivatives. A wider spacing would lower that, but send more packs down
// this slow path.
inline constexpr double node_spacing = 0x1p-9;  // relative to the midpoint
inline constexpr int nodes = 4;

/// Emits the modes that stand in for the pair (rate, absorption_rate) of the given weight.
template <class T>
[[gnu::cold, gnu::noinline]] void interpolate_pair(const T& rate, const T& absorption_rate,
                                                   const T& weight, const auto& emit) {
  const T midpoint = 0.5 * (absorption_rate + rate);
  const Pack spacing = node_spacing * value_of(midpoint);
  const T half_gap = (absorption_rate - rate) / (2 * spacing);
  const T square = half_gap * half_gap;
  for (int node = -nodes; node <= nodes; ++node) {
    if (node == 0) continue;
    T share = weight / (2 * node * spacing);
    for (int other = 1; other <= nodes; ++other) {
      if (other * other == node * node) continue;
      share *= (square - other * other) / (node * node - other * other);
    }
    emit(Mode<T>{midpoint - node * spacing, share});
  }
}

/// Emits the modes of a bolus into the depot, given those of one into the central compartment.
template <class T>
LINDLEY_INLINE void absorb(std::span<const Mode<T>> central, const T& absorption_rate,
                           const auto& emit) {
  const auto is_close = [&](const Mode<T>& mode) {
    return abs(value_of(absorption_rate) - value_of(mode.rate)) <
           2 * node_spacing * value_of(mode.rate);
  };
  Mode<T> depot{absorption_rate, 0};
  for (const Mode<T>& mode : central) {
    const T weight = mode.weight * absorption_rate / (absorption_rate - mode.rate);
    const Mode<T> absorbed{mode.rate, select(is_close(mode), T(0), weight)};
    emit(absorbed);
    depot.weight -= absorbed.weight;
  }
  emit(depot);
  // These come last, so that they leave the rounding of the other lanes as it is.
  for (const Mode<T>& mode : central) {
    if (!any(is_close(mode))) continue;
    interpolate_pair(mode.rate, absorption_rate,
                     select(is_close(mode), mode.weight * absorption_rate, T(0)), emit);
  }
}

}  // namespace lindley::pk
