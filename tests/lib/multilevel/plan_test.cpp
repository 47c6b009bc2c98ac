#include "multilevel/plan.hpp"

#include <cmath>

#include "posterior/weighted_sums.hpp"
#include "random/stream.hpp"
#include "support/checks.hpp"

BOOST_AUTO_TEST_SUITE(plan_test)

using namespace lindley;
using namespace lindley::detail;

BOOST_AUTO_TEST_CASE(the_papers_shares_give_its_expected_costs) {
  const auto expected_inner_samples = [](const Method& method) {
    const Recipe recipe = plain_recipe(method);
    double total = 0;
    for (std::size_t level = 0; level < 60; ++level) {
      total += recipe.shares.at(level) * static_cast<double>(recipe.rung(level).inner_samples);
    }
    return total;
  };
  BOOST_TEST(std::abs(expected_inner_samples(Method::goda2022()) - 1.34) < 0.005);
  BOOST_TEST(
      std::abs(expected_inner_samples({.form = Form::log_ratio, .proposal = PriorProposal{}}) -
               2.21) < 0.005);
}

// This is what makes the estimator unbiased, down to levels that most runs never draw.
BOOST_AUTO_TEST_CASE(every_level_counts_once_on_average) {
  constexpr int plans = 20000;
  constexpr std::size_t levels = 9;
  for (const Sampling sampling : {Sampling::stratified, Sampling::independent}) {
    const Recipe recipe = plain_recipe({.sampling = sampling});
    std::vector<double> sums(levels);
    std::vector<double> squares(levels);
    for (int seed = 0; seed < plans; ++seed) {
      std::vector<double> weights(64);
      std::uint64_t total = 0;
      for (const Stratum& stratum :
           draw_plan(recipe, 700, 4, Key(seed, Purpose::estimate)).strata) {
        weights[stratum.level] += static_cast<double>(stratum.count) / stratum.expected;
        total += stratum.count;
      }
      BOOST_REQUIRE(total == 700);
      for (std::size_t level = 0; level < levels; ++level) {
        sums[level] += weights[level] / plans;
        squares[level] += weights[level] * weights[level] / plans;
      }
    }
    for (std::size_t level = 0; level < levels; ++level) {
      const double variance = std::max(0.0, squares[level] - sums[level] * sums[level]);
      checks::agrees(sums[level], std::sqrt(variance / plans), 1, 0.03);
    }
  }
}

BOOST_AUTO_TEST_CASE(weighted_sums_survive_weights_that_would_overflow) {
  constexpr std::size_t period = 5;
  constexpr std::size_t replicas = 6;
  Stream stream(Key(3, Purpose::estimate));
  WeightedSums first(1);
  WeightedSums second(1);
  long double weights = 0;
  long double weighted = 0;
  for (int round = 0; round < 10; ++round) {
    RowBuffer drawn(2);
    stream.fill_normal(drawn, batch_size);
    for (std::size_t lane = 0; lane < batch_size; ++lane) {
      const bool impossible = round == 0 || drawn[0][lane] < -1;
      drawn[0][lane] = impossible ? -infinity : 5000 + 3 * drawn[0][lane];
      if (impossible) drawn[1][lane] = NAN;
      if (impossible || lane % period != 2 || lane >= period * replicas) continue;
      weights += std::exp(static_cast<long double>(drawn[0][lane]));
      weighted += std::exp(static_cast<long double>(drawn[0][lane])) * drawn[1][lane];
    }
    (round < 4 ? first : second).add(drawn[0], {&drawn[1], 1}, batch_size);
  }
  first.merge(second, batch_size);
  first.fold(period, replicas);
  Means means(1);
  first.normalise(means, batch_size);
  BOOST_TEST(std::abs(means.features[0][2] - weighted / weights) < 1e-11);
  BOOST_TEST(std::abs(means.log_mean_weight[2] - std::log(weights / (10 * replicas))) < 1e-11);
}

BOOST_AUTO_TEST_SUITE_END()
