#include <cmath>
#include <numeric>
#include <set>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "paper/comparison.hpp"
#include "paper/experiments.hpp"
#include "paper/pk_case.hpp"
#include "paper/test_case.hpp"

BOOST_AUTO_TEST_SUITE(paper_test)

using namespace lindley;
using namespace lindley::paper;
using boost::test_tools::tolerance;

Runner quiet_runner(std::uint64_t seed) {
  return {seed, [](std::string_view, std::size_t, std::size_t) {}};
}

double slope_at_start(double (*function)(double)) {
  constexpr double step = 1e-5;
  return (function(test_case::start + step) - function(test_case::start - step)) / (2 * step);
}

Evaluation evaluate_at_start(const Method& method) {
  return evaluate(test_case::problem(), Design{test_case::start},
                  {.method = method, .gradient = true, .samples = 1'000'000});
}

BOOST_AUTO_TEST_CASE(mlmc_follows_the_eig_and_one_inner_sample_follows_its_bound) {
  BOOST_TEST(test_case::eig(test_case::optimum) == std::log(8.0 / 3) / 2, tolerance(1e-14));

  const Evaluation mlmc = evaluate_at_start(test_case::multilevel());
  BOOST_TEST(std::abs(mlmc.eig - test_case::eig(test_case::start)) < 4 * mlmc.eig_se);
  BOOST_TEST(std::abs(mlmc.gradient[0] - slope_at_start(test_case::eig)) < 4 * mlmc.gradient_se[0]);
  BOOST_TEST(mlmc.gradient_se[0] < 0.005);

  const Evaluation nested = evaluate_at_start(test_case::nested(1));
  BOOST_TEST(std::abs(nested.gradient[0] - slope_at_start(test_case::eig_bound)) <
             4 * nested.gradient_se[0]);
  BOOST_TEST(nested.gradient_se[0] < 0.005);
}

// The truth is by quadrature of the expected log of a mean of four likelihoods.
BOOST_AUTO_TEST_CASE(four_inner_samples_leave_a_slope_at_the_optimum) {
  const Evaluation result =
      evaluate(test_case::problem(), Design{test_case::optimum},
               {.method = test_case::nested(4), .gradient = true, .samples = 1'000'000});
  BOOST_TEST(std::abs(result.gradient[0] - 0.0246) < 4 * result.gradient_se[0]);
  BOOST_TEST(result.gradient_se[0] < 0.002);
}

BOOST_AUTO_TEST_CASE(the_pk_problem_has_the_eig_that_quadrature_gives) {
  const Evaluation result = evaluate(pk_case::problem(), pk_case::start());
  BOOST_TEST(std::abs(result.eig - 3.7728) < 4 * result.eig_se);
}

BOOST_AUTO_TEST_CASE(a_shorter_run_is_the_beginning_of_a_longer_one) {
  OptimizeOptions options{.method = test_case::multilevel(), .search = test_case::ascent()};
  const Design start{test_case::start};
  const auto path = trace_ascent(test_case::problem(), start, test_case::region(), options,
                                 std::vector<std::uint64_t>{0, 7, 20});
  BOOST_REQUIRE(path.size() == 3);
  BOOST_TEST(path[0] == start);
  BOOST_TEST(path[2] != path[1]);

  options.limits.iterations = 7;
  options.tolerance = 0.1;
  BOOST_TEST(path[1] == optimize(test_case::problem(), start, test_case::region(), options).design);
}

BOOST_AUTO_TEST_CASE(only_the_antithetic_coupling_decays_fast_enough) {
  Runner runner = quiet_runner(default_seed);
  const auto beta = [&](Coupling coupling) {
    return measure_decay(test_case::problem(), {test_case::start}, test_case::multilevel(coupling),
                         2000, "", runner)
        .beta.value;
  };
  BOOST_TEST(beta(Coupling::antithetic) > 1.4);
  BOOST_TEST(beta(Coupling::naive) < 1.25);
}

BOOST_AUTO_TEST_CASE(a_stray_run_is_one_that_ends_far_away) {
  const TestCaseResults::Ascents ascents{
      "", {1, 2}, {{2.2, 1.05}, {1.05, 1.9}}, {{1, 2}, {3, 4}}, {}};
  BOOST_TEST((without_strays(ascents).squared_errors == Curves{{1, 2}}));
}

BOOST_AUTO_TEST_CASE(no_two_jobs_share_a_seed) {
  std::set<std::uint64_t> seen;
  for (const std::uint64_t seed : {0, 1, 2}) {
    Runner runner = quiet_runner(seed);
    for (int stage = 0; stage < 2; ++stage) {
      std::vector<std::uint64_t> seeds(5);
      runner.run("", seeds.size(), [&](auto job, auto its_seed) { seeds[job] = its_seed; });
      seen.insert(seeds.begin(), seeds.end());
    }
  }
  BOOST_TEST(seen.size() == 30);
}

BOOST_AUTO_TEST_CASE(the_jackknife_matches_a_case_worked_by_hand) {
  // Alone the curves have slopes -1 and -3. Their mean falls from 1 to 5 / 16.
  const Measured exponent = power_law_exponent(std::vector{1.0, 2.0}, {{1, 0.5}, {1, 0.125}});
  BOOST_TEST(exponent.value == std::log2(5.0 / 16), tolerance(1e-12));
  BOOST_TEST(exponent.se == 1.0, tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(rank_sum_p_values_count_the_orderings) {
  std::vector<double> ranks(20);
  std::iota(ranks.begin(), ranks.end(), 0.0);
  BOOST_TEST(
      rank_sum_p_value(std::span(ranks).last(10), std::span(ranks).first(10)) == 2.0 / 184756,
      tolerance(1e-12));
  // Of the 35 ways to choose three ranks from seven, 1 + 1 + 2 + 3 + 4 + 4 sum to 11 or less.
  BOOST_TEST(
      rank_sum_p_value(std::vector{1.0, 3.0, 7.0}, std::vector{2.0, 4.0, 5.0, 6.0}) == 30.0 / 35,
      tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(clusters_part_at_the_widest_gaps) {
  const auto [early, middle, late] = three_clusters({20, 0.5, 4, 17, 5, 18.5});
  BOOST_TEST(early.size == 1);
  BOOST_TEST(middle.centre == 4.5);
  BOOST_TEST(late.size == 3);
  BOOST_TEST(late.width == 3);
}

BOOST_AUTO_TEST_CASE(a_difference_must_exceed_the_noise_and_the_rounding) {
  const auto differs = [](Published published, Measured ours) {
    return compare("", published, ours).verdict == Verdict::differs;
  };
  BOOST_TEST(!differs({1.5, 1}, {1.54}));
  BOOST_TEST(differs({1.5, 2}, {1.54}));
  BOOST_TEST(!differs({1.5, 2}, {1.54, 0.02}));
  BOOST_TEST(!differs({1.5, 2, 0.02}, {1.54}));
  BOOST_TEST(differs({1.5, 2}, {NAN, 0.02}));
  BOOST_TEST((compare("", {1.5, 2}, {0.2, 0.7}).verdict == Verdict::unresolved));

  BOOST_TEST(to_text(Section{"T", {compare("x", {1.5, 2}, {1.2, 0.04}, "Why.")}}) ==
             "| T | published | ours         | verdict     |\n"
             "|---|-----------|--------------|-------------|\n"
             "| x | 1.50      | 1.20 +- 0.04 | DIFFERS (1) |\n"
             "\n"
             "1. Ours is lower by 0.30 +- 0.04. Why.\n");
}

BOOST_AUTO_TEST_SUITE_END()
