// The commonest case, a single bolus at a known time, at the least cost per sample.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>

#include "pk/modes.hpp"

namespace lindley::pk {

template <class T>
inline constexpr int derivative_order = 0;
template <std::size_t N, int Order>
inline constexpr int derivative_order<Dual<N, Order>> = Order;

/// weight * exp(-rate * t), for many t.
///
/// When t is a plain number, products of duals can leave the loop. Write the rate as its value r
/// less a part d that has derivatives alone. Powers of d beyond the dual's order vanish, so
///
///   weight exp(-rate t) = exp(-r t) (weight + t (weight d) + t^2 (weight d^2 / 2))
template <class T>
class Decay {
 public:
  LINDLEY_INLINE Decay(const Mode<T>& mode, const T& amount)
      : exponent_(-mode.rate),
        weight_(mode.weight * amount),
        linear_(weight_ * (exponent_ - value_of(exponent_))),
        quadratic_(linear_ * (exponent_ - value_of(exponent_)) * 0.5) {}

  template <class Time>
  [[nodiscard]] LINDLEY_INLINE T at(const Time& t) const {
    if constexpr (!std::is_same_v<Time, double> || derivative_order<T> == 0) {
      return weight_ * exp(exponent_ * t);
    } else if constexpr (derivative_order<T> == 1) {
      return exp(value_of(exponent_) * t) * (weight_ + t * linear_);
    } else {
      return exp(value_of(exponent_) * t) * (weight_ + t * (linear_ + t * quadratic_));
    }
  }

 private:
  T exponent_, weight_, linear_, quadratic_;
};

/// Writes, or with `accumulate` adds, one or two modes of a bolus that is given at `start`. Taking
/// two at a time halves the passes over the concentrations.
template <class T, class Time>
[[gnu::noinline]] void put_bolus(const Mode<T>& first, const Mode<T>* second, const T& amount,
                                 double start, std::span<const Time> times,
                                 std::span<T> concentration, bool accumulate) {
  const Decay<T> one(first, amount);
  const Decay<T> other(second != nullptr ? *second : first, amount);
  for (std::size_t j = 0; j < times.size(); ++j) {
    const Time elapsed = times[j] - start;
    T sum = 0;
    if (all(value_of(elapsed) >= 0)) {  // all lanes share the design
      sum = one.at(elapsed);
      if (second != nullptr) sum += other.at(elapsed);
    }
    if (accumulate) sum += concentration[j];
    concentration[j] = sum;
  }
}

}  // namespace lindley::pk
