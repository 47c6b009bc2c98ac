#include <cmath>
#include <set>

#include <boost/test/unit_test.hpp>

#include "random/inner_points.hpp"
#include "random/sobol.hpp"
#include "simd/normal.hpp"

BOOST_AUTO_TEST_SUITE(random_test)

using namespace lindley;
using namespace lindley::detail;

const Key root(1, Purpose::estimate);

BOOST_AUTO_TEST_CASE(the_normal_quantile_inverts_the_distribution_function) {
  for (int step = -620; step <= 620; ++step) {
    const double z = step / 100.0;
    const double x = std::erf(z / std::sqrt(2));
    const double rounding = 2e-16 * std::exp(z * z / 2);  // of x, as seen in z
    BOOST_TEST(std::abs(centred_normal_quantile(x)[0] - z) < 1e-10 + rounding);
  }
}

BOOST_AUTO_TEST_CASE(the_log_distribution_function_holds_far_into_the_tail) {
  for (int step = -1000; step <= 100; ++step) {
    const double z = step / 10.0;
    const auto exact = static_cast<double>(std::log(std::erfc(-z / std::sqrt(2.0L)) / 2));
    BOOST_TEST(std::abs(log_normal_cdf(z)[0] - exact) < 1e-13 * (1 + std::abs(exact)));
  }
}

BOOST_AUTO_TEST_CASE(streams_of_neighbouring_keys_are_standard_normal_and_uncorrelated) {
  constexpr int pairs = 4000;
  for (const std::uint64_t distance : {std::uint64_t{1}, std::uint64_t{1} << 32U}) {
    double sum = 0;
    double squares = 0;
    double fourth_powers = 0;
    double products = 0;
    RowBuffer a(4);
    RowBuffer b(4);
    for (std::uint64_t index = 0; index < pairs; ++index) {
      Stream(root.child(2 * index)).fill_normal(a, batch_size);
      Stream(root.child(2 * index + distance)).fill_normal(b, batch_size);
      for (std::size_t row = 0; row < a.size(); ++row) {
        for (std::size_t lane = 0; lane < batch_size; ++lane) {
          sum += a[row][lane];
          squares += std::pow(a[row][lane], 2);
          fourth_powers += std::pow(a[row][lane], 4);
          products += a[row][lane] * b[row][lane];
        }
      }
    }
    const double count = pairs * 4.0 * batch_size;
    BOOST_TEST(std::abs(sum / count) < 4 * std::sqrt(1 / count));
    BOOST_TEST(std::abs(squares / count - 1) < 4 * std::sqrt(2 / count));
    BOOST_TEST(std::abs(fourth_powers / count - 3) < 4 * std::sqrt(96 / count));
    BOOST_TEST(std::abs(products / count) < 4 * std::sqrt(1 / count));
  }
}

BOOST_AUTO_TEST_CASE(rows_hold_the_very_sequence_of_pcg32) {
  Stream stream(root);
  pcg32 reference(root.low(), root.high());
  RowBuffer rows(5);
  for (const std::size_t lanes : {batch_size, lane_step, batch_size}) {
    stream.fill_uniform(rows, lanes);
    for (const Row& row : rows) {
      for (std::size_t lane = 0; lane < lanes; ++lane)
        BOOST_TEST(row[lane] == (reference() + 0.5) * 0x1p-32);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_order_of_a_path_matters) {
  BOOST_TEST(root.child(1).child(2).low() != root.child(2).child(1).low());
  BOOST_TEST(root.child(0).low() != root.low());
}

BOOST_AUTO_TEST_CASE(scrambled_points_keep_one_to_a_cell) {
  constexpr std::size_t points = 256;
  RowBuffer rows(sobol_dimensions + 2);
  std::vector<std::set<int>> cells(sobol_dimensions);
  std::set<int> squares;
  for (std::size_t block = 0; block < points / batch_size; ++block) {
    fill_sobol_normal(root, block, rows, batch_size);
    for (std::size_t lane = 0; lane < batch_size; ++lane) {
      const auto cell = [&](std::size_t d, double count) {
        return static_cast<int>(count * normal_cdf(rows[d][lane]));
      };
      for (std::size_t d = 0; d < cells.size(); ++d) cells[d].insert(cell(d, points));
      squares.insert(16 * cell(0, 16) + cell(1, 16));
    }
  }
  for (const auto& filled : cells) BOOST_TEST(filled.size() == points);
  BOOST_TEST(squares.size() == points);
  BOOST_TEST(rows.back()[0] != rows.back()[1]);
}

BOOST_AUTO_TEST_CASE(inner_points_are_the_same_set_however_they_are_shared_out) {
  const auto first_coordinates = [](std::size_t replicas, std::uint64_t slices) {
    constexpr std::uint64_t total = 64;
    constexpr std::size_t period = 3;
    const std::uint64_t stride = total / replicas;
    std::multiset<double> seen;
    InnerPoints points(2, 1, true);
    for (std::uint64_t first = 0; first < stride; first += stride / slices) {
      points.start({root, whole_steps(period * replicas), period, first, stride, stride / slices});
      for (std::uint64_t i = 0; i < stride / slices; ++i) {
        points.next();
        for (std::size_t r = 0; r < replicas; ++r) seen.insert(points.normals()[1][1 + r * period]);
      }
    }
    return seen;
  };
  const std::multiset<double> whole = first_coordinates(1, 1);
  BOOST_TEST(std::set<double>(whole.begin(), whole.end()).size() == 64U);
  BOOST_TEST((first_coordinates(8, 1) == whole));
  BOOST_TEST((first_coordinates(2, 4) == whole));
}

BOOST_AUTO_TEST_SUITE_END()
