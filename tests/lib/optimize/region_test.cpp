#include "lindley/region.hpp"

#include <cmath>
#include <random>

#include "support/checks.hpp"

BOOST_AUTO_TEST_SUITE(region_test)

using namespace lindley;
using Point = std::vector<double>;

// p is the projection of x on a convex set if (x - p) W (q - p) <= 0 for every q of the set.
BOOST_AUTO_TEST_CASE(the_ordered_projection_is_feasible_and_nearest) {
  constexpr std::size_t size = 6;
  constexpr double gap = 0.3;
  std::mt19937_64 random(5);
  const auto uniform = [&](double from, double to) {
    return std::uniform_real_distribution(from, to)(random);
  };
  const auto anywhere = [&](double from, double to) {
    Point point(size);
    for (double& coordinate : point) coordinate = uniform(from, to);
    return point;
  };
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Interval> bounds;
    for (std::size_t i = 0; i < size; ++i) {
      const double inside = 0.5 * static_cast<double>(i);
      bounds.push_back({inside - uniform(0, 2), inside + uniform(0, 2)});
    }
    const Region region = Region::ordered(bounds, size, gap);
    const Point x = anywhere(-2, 5);
    const Point weights = anywhere(0.01, 10);
    Point p = x;
    region.project(p, weights);
    for (std::size_t i = 0; i < size; ++i) {
      BOOST_REQUIRE(p[i] >= bounds[i].lower && p[i] <= bounds[i].upper);
      BOOST_REQUIRE(i == 0 || p[i] - p[i - 1] >= gap - 1e-15);
    }
    for (int other = 0; other < 50; ++other) {
      Point q = anywhere(-3, 3);
      for (std::size_t i = 0; i < size; ++i) q[i] = p[i] + q[i] * (other % 2 == 0 ? 1 : 0.01);
      region.project(q);
      double angle = 0;
      for (std::size_t i = 0; i < size; ++i) angle += weights[i] * (x[i] - p[i]) * (q[i] - p[i]);
      BOOST_REQUIRE(angle <= 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_feasible_design_is_left_alone) {
  const Point feasible{0.1, 0.7, 0.9, -5};
  Point design = feasible;
  Region::ordered({{0, 1}, {0, 1}, {0, 1}, {-9, 9}}, 3, 0.1).project(design);
  BOOST_TEST(design == feasible);
}

BOOST_AUTO_TEST_CASE(empty_regions_are_refused) {
  checks::fails_with("bounds[0].upper is 0", [] { Region::box(2, {1, 0}); });
  checks::fails_with("the gap is 0.6", [] { Region::ordered({{0, 1}, {0, 1}, {0, 1}}, 3, 0.6); });
}

BOOST_AUTO_TEST_SUITE_END()
