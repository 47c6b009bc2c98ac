// The truth is the C library's long double functions.
#include "lindley/simd/math.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

#include <boost/test/unit_test.hpp>

#include "simd/quick_log.hpp"
#include "simd/rows.hpp"

BOOST_AUTO_TEST_SUITE(math_test)

using lindley::Pack;
constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// The largest error in ulp over arguments `place(u)`, for u uniform on (-1, 1).
double worst_ulp(auto function, auto truth, auto place) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  double worst = 0;
  for (int trial = 0; trial < 20000; ++trial) {
    const Pack x = lanewise([&](double) { return place(uniform(random)); }, Pack(0));
    const Pack y = function(x);
    for (std::size_t lane = 0; lane < Pack::width; ++lane) {
      const long double exact = truth(static_cast<long double>(x[lane]));
      const double ulp = std::ldexp(1.0, std::ilogb(static_cast<double>(exact)) - 52);
      const auto error = static_cast<double>(std::abs(y[lane] - exact)) / ulp;
      worst = std::max(worst, std::isnan(error) ? infinity : error);
    }
  }
  return worst;
}

double any_magnitude(double u) { return std::copysign(std::exp(-40 * std::abs(u) + 3), u); }

BOOST_AUTO_TEST_CASE(exp_and_log_are_good_to_two_ulp) {
  const auto exponential = [](auto x) { return lindley::exp(x); };
  const auto logarithm = [](auto x) { return lindley::log(x); };
  BOOST_TEST(worst_ulp(exponential, exponential, [](double u) { return 707 * u; }) < 2);
  BOOST_TEST(worst_ulp(exponential, exponential, any_magnitude) < 2);
  BOOST_TEST(worst_ulp(logarithm, logarithm, [](double u) { return std::exp(700 * u); }) < 2);
  BOOST_TEST(worst_ulp(logarithm, logarithm, [](double u) { return 1 + u / 2; }) < 2);
}

BOOST_AUTO_TEST_CASE(derived_functions_keep_their_precision_near_zero) {
  const auto grown = [](auto x) { return lindley::expm1(x); };
  const auto shrunk = [](auto x) { return lindley::log1p(lindley::abs(x)); };
  const auto squashed = [](auto x) { return lindley::tanh(x); };
  BOOST_TEST(worst_ulp(grown, grown, any_magnitude) < 5);
  BOOST_TEST(worst_ulp(shrunk, shrunk, any_magnitude) < 3);
  BOOST_TEST(worst_ulp(squashed, squashed, any_magnitude) < 6);
}

BOOST_AUTO_TEST_CASE(the_engines_shortcuts_keep_their_promises) {
  const auto wide = [](double u) { return std::exp(690 * u); };
  BOOST_TEST(worst_ulp([](Pack x) { return lindley::detail::inverse_root(x); },
                       [](long double x) { return 1 / std::sqrt(x); }, wide) < 2);
  double worst = 0;
  for (int step = -20000; step <= 20000; ++step) {
    const double x = wide(step / 20000.0);
    worst = std::max(worst, std::abs(lindley::detail::quick_log(x)[0] - std::log(x)));
  }
  BOOST_TEST(worst < 1e-11);
}

BOOST_AUTO_TEST_CASE(special_values_follow_the_c_library) {
  BOOST_TEST(exp(Pack(0))[0] == 1);
  BOOST_TEST(exp(Pack(-infinity))[0] == 0);
  BOOST_TEST(exp(Pack(-800))[0] == 0);
  BOOST_TEST(exp(Pack(709.7))[0] / std::exp(709.7) == 1, boost::test_tools::tolerance(1e-15));
  BOOST_TEST(exp(Pack(709.8))[0] == infinity);
  BOOST_TEST(exp(Pack(infinity))[0] == infinity);
  BOOST_TEST(std::isnan(exp(Pack(not_a_number))[0]));

  BOOST_TEST(log(Pack(1))[0] == 0);
  BOOST_TEST(log(Pack(0))[0] == -infinity);
  BOOST_TEST(log(Pack(infinity))[0] == infinity);
  BOOST_TEST(log(Pack(1e-320))[0] == std::log(1e-320));
  BOOST_TEST(std::isnan(log(Pack(-1))[0]));
  BOOST_TEST(std::isnan(log(Pack(not_a_number))[0]));
  BOOST_TEST(log1p(Pack(-1))[0] == -infinity);

  BOOST_TEST(pow(Pack(0), Pack(0))[0] == 1);
  BOOST_TEST(pow(Pack(0), Pack(1.5))[0] == 0);
  BOOST_TEST(pow(Pack(-2), Pack(3))[0] == -8);
  BOOST_TEST(tanh(Pack(1000))[0] == 1);
  BOOST_TEST(tanh(Pack(-1000))[0] == -1);
}

BOOST_AUTO_TEST_CASE(an_odd_lane_leaves_its_neighbours_alone) {
  Pack x = 3;
  x.low[0] = -1;
  BOOST_TEST(log(x)[1] == log(Pack(3))[1]);
  BOOST_TEST(any(x < 0));
  BOOST_TEST(!all(x < 0));
  BOOST_TEST(select(x < 0, 7, x)[0] == 7);
  BOOST_TEST(select(x < 0, 7, x)[1] == 3);
}

BOOST_AUTO_TEST_SUITE_END()
