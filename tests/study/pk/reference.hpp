// The concentration of a PK model by another road: the matrix exponential of its differential
// equations, in long double, one dose at a time.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "pk/model.hpp"

namespace lindley::pk::reference {

using Real = long double;

/// The states. A pump holds the rate of an infusion.
enum State : std::size_t { pump, depot, central, first_peripheral, states = first_peripheral + 2 };
using Square = std::array<std::array<Real, states>, states>;

inline Square product(const Square& a, const Square& b, Real factor = 1) {
  Square result{};
  for (std::size_t i = 0; i < states; ++i) {
    for (std::size_t k = 0; k < states; ++k) {
      for (std::size_t j = 0; j < states; ++j) result[i][j] += factor * a[i][k] * b[k][j];
    }
  }
  return result;
}

/// exp(rates * time): a Taylor series for a small part of the time, then squaring.
inline Square exponential(const Square& rates, Real time) {
  Real largest = 1;
  for (std::size_t i = 0; i < states; ++i) largest = std::max(largest, -rates[i][i]);
  int squarings = 0;
  for (; largest * time > 0.25; time /= 2) ++squarings;

  Square result{};
  for (int term = 18; term > 0; --term) {
    result = product(rates, result, time / term);
    for (std::size_t i = 0; i < states; ++i) result[i][i] += 1;
  }
  for (; squarings > 0; --squarings) result = product(result, result);
  return result;
}

/// A model at one point.
struct System {
  Model model;
  std::vector<Real> parameters;
  std::vector<Real> shared;

  [[nodiscard]] Real value(const Quantity& quantity) const {
    if (quantity.is_known()) return quantity.value;
    return (quantity.source == Quantity::Source::design ? shared : parameters).at(quantity.index);
  }

  [[nodiscard]] Square rates() const {
    Square matrix{};
    const auto flow = [&](std::size_t from, std::size_t to, Real rate) {
      matrix[from][from] -= rate;
      matrix[to][from] += rate;
    };
    const Real volume = value(model.volume);
    const bool by_clearance = model.eliminated_by == Model::Elimination::clearance;
    matrix[central][central] = -value(model.elimination) / (by_clearance ? volume : 1);
    if (model.absorption_rate) flow(depot, central, value(*model.absorption_rate));
    for (std::size_t p = 0; p < model.peripherals.size(); ++p) {
      const Real clearance = value(model.peripherals[p].clearance);
      flow(central, first_peripheral + p, clearance / volume);
      flow(first_peripheral + p, central, clearance / value(model.peripherals[p].volume));
    }
    return matrix;
  }

  [[nodiscard]] Real central_amount(const Dose& dose, Real elapsed) const {
    if (elapsed < 0) return 0;
    const Real amount = value(dose.amount) * value(dose.bioavailability);
    const State target = dose.into == Compartment::depot ? depot : central;
    if (!dose.is_infusion()) return amount * exponential(rates(), elapsed)[central][target];

    const Real duration = dose.rate ? amount / *dose.rate : value(*dose.duration);
    const Real running = std::min(elapsed, duration);
    Square pumped = rates();
    pumped[target][pump] = 1;
    const Square both =
        product(exponential(rates(), elapsed - running), exponential(pumped, running));
    return amount / duration * both[central][pump];
  }

  /// Knows nothing of steady state.
  [[nodiscard]] Real concentration(Real time) const {
    Real amount = 0;
    for (const Dose& dose : model.doses) {
      for (std::uint64_t n = 0; n <= dose.additional; ++n) {
        amount +=
            central_amount(dose, time - dose.time - value(dose.lag) - Real(n) * dose.interval);
      }
    }
    return amount / value(model.volume);
  }
};

}  // namespace lindley::pk::reference
