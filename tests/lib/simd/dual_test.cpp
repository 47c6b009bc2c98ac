// One generic test for every function: duals against central differences of plain doubles.
#include "lindley/simd/dual.hpp"

#include <cmath>
#include <random>

#include <boost/test/unit_test.hpp>

BOOST_AUTO_TEST_SUITE(dual_test)

using namespace lindley;
using Curved = Dual<2, 2>;

Curved variable(double value, std::size_t direction) {
  Curved x = value;
  x.derivatives[direction] = 1;
  return x;
}

// Inlined, reading a lane of a constant pack crashes the vectoriser of GCC 12.
[[gnu::noinline]] void check_close(Pack actual, double expected, double tolerance) {
  BOOST_TEST(std::abs(actual[0] - expected) < tolerance * (1 + std::abs(expected)));
}

void check_against_differences(const char* name, auto f) {
  BOOST_TEST_INFO_SCOPE(name);
  std::mt19937_64 random(2);
  std::uniform_real_distribution<double> uniform(0.5, 2);
  constexpr double h = 1e-4;
  for (int trial = 0; trial < 20; ++trial) {
    const double x = uniform(random);
    const double y = uniform(random);
    const auto at = [&](double i, double j) { return f(x + i * h, y + j * h); };
    const Curved result = f(variable(x, 0), variable(y, 1));
    const auto second = [&](std::size_t i, std::size_t j) {
      return result.derivatives[Curved::second(i, j)];
    };
    check_close(result.value, at(0, 0), 1e-14);
    check_close(result.derivatives[0], (at(1, 0) - at(-1, 0)) / (2 * h), 1e-6);
    check_close(result.derivatives[1], (at(0, 1) - at(0, -1)) / (2 * h), 1e-6);
    check_close(second(0, 0), (at(1, 0) - 2 * at(0, 0) + at(-1, 0)) / (h * h), 1e-5);
    check_close(second(1, 1), (at(0, 1) - 2 * at(0, 0) + at(0, -1)) / (h * h), 1e-5);
    check_close(second(1, 0), (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * h * h), 1e-5);
  }
}

#define CHECK_FORMULA(formula) \
  check_against_differences(#formula, [](auto x, auto y) { return formula; })

BOOST_AUTO_TEST_CASE(derivatives_match_finite_differences) {
  CHECK_FORMULA((x + y) * (x - y) / (x * y + 1));
  CHECK_FORMULA((2 - x) * 3 + 4 / y - (-x / 5 - 1) * (1 + y));
  CHECK_FORMULA(exp(x * y) + expm1(x - y));
  CHECK_FORMULA(log(x + y) * log1p(x * y));
  CHECK_FORMULA(sqrt(x * y) + tanh(x - y));
  CHECK_FORMULA(sin(x * y) * cos(x + y));
  CHECK_FORMULA(normal_cdf(x - y * y));
  CHECK_FORMULA(pow(x, y) + pow(x * y, 2.5) + pow(2.0, y) + pow(-x, 3));
  CHECK_FORMULA(abs(x - y) * min(x, y * y) + max(x * y, 1.0));
  CHECK_FORMULA(select(x < y, x * x * y, 2.0));
}

BOOST_AUTO_TEST_CASE(powers_of_zero_have_finite_derivatives) {
  const Curved hill = pow(Curved(0), variable(0.5, 0));  // a dose of zero in an Emax curve
  check_close(hill.value, 0, 1e-15);
  for (const Pack& derivative : hill.derivatives) check_close(derivative, 0, 1e-15);
  check_close(sqrt(Curved(0)).derivatives[0], 0, 1e-15);
  check_close(pow(variable(0, 0), 1).derivatives[0], 1, 1e-15);
  check_close(pow(variable(0, 0), 2).derivatives[Curved::second(0, 0)], 2, 1e-15);
}

BOOST_AUTO_TEST_SUITE_END()
