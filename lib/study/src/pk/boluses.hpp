// The commonest case, single boluses at known times, at the least cost per sample. The curve is
// then a sum of terms weight * exp(-rate * t), and duals are needed only for the weights and rates.
// Write a rate as its value r less a part d that has derivatives alone. Powers of d beyond a dual's
// order vanish, so
//
//   weight exp(-rate t) = exp(-r t) (weight + t (weight d) + t^2 (weight d^2 / 2))
//
// One exponential then gives a term's value, its slope in time and all its derivatives.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include "lindley/adapt/evaluator.hpp"
#include "pk/kinetics.hpp"

namespace lindley::pk {

inline bool is_sum_of_boluses(const Model& model, const ResponseShape& shape) {
  return shape.shared_coordinates == 0 && std::ranges::all_of(model.doses, [](const Dose& dose) {
           return dose.lag.is_known() && !dose.is_infusion() && !dose.is_series();
         });
}

template <class T>
class Decay {
 public:
  /// The amount is a T, or a plain number.
  LINDLEY_INLINE Decay(const Mode<T>& mode, const auto& amount, double from)
      : start(from), exponent_(-value_of(mode.rate)), weight_(mode.weight * amount) {
    if constexpr (is_dual) {
      const auto& rate = mode.rate.derivatives;
      const auto& weight = weight_.derivatives;
#pragma GCC unroll 16
      for (std::size_t k = 0; k < T::size; ++k) linear_.derivatives[k] = -weight_.value * rate[k];
#pragma GCC unroll 4
      for (std::size_t a = 0; a < (T::size > T::directions ? T::directions : 0); ++a) {
#pragma GCC unroll 4
        for (std::size_t b = 0; b <= a; ++b) {
          linear_.derivatives[T::second(a, b)] -= weight[a] * rate[b] + weight[b] * rate[a];
          quadratic_.derivatives[T::second(a, b)] = weight_.value * rate[a] * rate[b];
        }
      }
    }
  }

  LINDLEY_INLINE void add(double t, T& sum, Pack& slope) const {
    const Pack decay = exp(exponent_ * t);
    const Pack term = decay * value_of(weight_);
    slope += exponent_ * term;
    sum += term;
    if constexpr (is_dual) {
      const Pack once = decay * t;
      const Pack twice = once * t;
#pragma GCC unroll 16
      for (std::size_t k = 0; k < T::size; ++k) {
        sum.derivatives[k] += decay * weight_.derivatives[k];
        sum.derivatives[k] += once * linear_.derivatives[k];
        if (k >= T::directions) sum.derivatives[k] += twice * quadratic_.derivatives[k];
      }
    }
  }

  double start;

 private:
  static constexpr bool is_dual = !std::is_same_v<T, Pack>;

  Pack exponent_;
  T weight_;
  T linear_;     ///< only its derivatives are used
  T quadratic_;  ///< only its second derivatives
};

/// For so many parameters, or any number for std::dynamic_extent.
template <std::size_t Parameters>
class BolusEvaluator final : public ResponseEvaluator {
 public:
  BolusEvaluator(const Shape& shape, const Model& model) : shape_(shape), model_(model) {}

  [[nodiscard]] bool has_hessian() const override {
    return shape_.parameters <= Curved::directions;
  }

  void evaluate(const Call& call) override {
    if (!call.hessian.empty()) return write_sums(curved_, call);
    if (!call.jacobian.empty()) return write_sums(wide_, call);
    write_sums(plain_, call);
  }

 private:
  using Wide = DualFor<Parameters>;
  using Curved = DualFor<Parameters, 2>;

  template <class T>
  struct Scalars {
    std::vector<T> parameters;
    std::vector<Decay<T>> terms{};
  };

  template <class T>
  std::span<const Decay<T>> list_terms(Scalars<T>& scalars) const {
    const Kinetics<T, double> kinetics(model_, scalars.parameters, {});
    scalars.terms.clear();
    kinetics.for_each_dose([&](const Dose& dose, std::span<const Mode<T>> modes) {
      const auto list = [&](const auto& amount) {
        for (const Mode<T>& mode : modes)
          scalars.terms.emplace_back(mode, amount, dose.time + dose.lag.value);
      };
      if (dose.amount.is_known() && dose.bioavailability.is_known())
        return list(dose.amount.value * dose.bioavailability.value);
      list(kinetics.amount(dose));
    });
    return scalars.terms;
  }

  template <class T>
  void write_sums(Scalars<T>& scalars, const Call& call) const {
    evaluate_packs(call, scalars.parameters, [&](PackAt<Pack> at, const auto store) {
      const std::span<const Decay<T>> terms = list_terms(scalars);
      const std::span<const double> times = call.design.first(call.mean.size());
      const Rows slopes = call.slopes;
      for (std::size_t j = 0; j < times.size(); ++j) {
        const double time = times[j];
        T sum = 0;
        Pack slope = 0;
        for (const Decay<T>& term : terms) {
          if (time >= term.start) term.add(time - term.start, sum, slope);
        }
        if (!slopes.empty()) slopes[j][at] = slope;
        store(j, sum);
      }
    });
  }

  Shape shape_;
  const Model& model_;
  Scalars<Pack> plain_{std::vector<Pack>(shape_.parameters)};
  Scalars<Wide> wide_{std::vector<Wide>(shape_.parameters)};
  Scalars<Curved> curved_{std::vector<Curved>(shape_.parameters)};
};

}  // namespace lindley::pk
