#include <cmath>

#include "lindley/optimize.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"

BOOST_AUTO_TEST_SUITE(ascent_test)

using namespace lindley;
using namespace problems;

const double optimum = std::sqrt(std::log(3));

Optimum climb(const Ascent& ascent, const Limits& limits,
              const Method& method = Method::goda2022()) {
  return optimize(test_case_as_response().problem, Design{1.5}, Region::box(1, {0.01, INFINITY}),
                  {.method = method, .search = ascent, .limits = limits, .tolerance = 1e-2});
}

/// The moves for gradients 2 and then -1, at rate 1.
void check_moves(const UpdateRule& rule, double first, double second) {
  std::vector<double> state(rule.state_per_coordinate);
  Design move(1);
  rule.apply({0, 1, Design{2}, state, move});
  BOOST_TEST(move[0] == first, boost::test_tools::tolerance(1e-12));
  rule.apply({1, 1, Design{-1}, state, move});
  BOOST_TEST(move[0] == second, boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(rules_take_the_steps_of_their_definitions) {
  check_moves(robbins_monro(), 2, -1);
  check_moves(nesterov(0.25), 2.5, -1.125);
  check_moves(adagrad(), 1, -1 / std::sqrt(5));
  check_moves(rmsprop(0.5), std::sqrt(2), -1 / std::sqrt(1.5));
  check_moves(adam({0.75, 0.5}), 1, 0.125 / 0.4375 / std::sqrt(2));
  check_moves(amsgrad({0.75, 0.5}), 0.5 / std::sqrt(2), 0.125 / std::sqrt(2));
}

BOOST_AUTO_TEST_CASE(every_rule_finds_the_optimum_of_the_test_case) {
  const UpdateRule sign_of_gradient{0, [](const UpdateRule::Step& step) {
                                      step.move[0] = std::copysign(step.rate, step.gradient[0]);
                                    }};
  for (const auto& [rule, rate] :
       {std::pair(robbins_monro(), 2.0), std::pair(nesterov(), 0.2), std::pair(adagrad(), 0.5),
        std::pair(rmsprop(), 0.2), std::pair(adam(), 0.2), std::pair(amsgrad(), 0.05),
        std::pair(sign_of_gradient, 0.2)}) {
    // The default method's gradient is exact on this problem.
    const Optimum result = climb({.rule = rule, .schedule = {rate, 0.5}, .outer_samples = 32},
                                 {.iterations = 300}, {});
    BOOST_TEST(std::abs(result.design[0] - optimum) < 0.02);
    BOOST_TEST((result.stop_reason == StopReason::iterations));
  }
}

BOOST_AUTO_TEST_CASE(the_unbiased_gradient_converges_where_the_nested_one_runs_away) {
  const Ascent averaged{
      .rule = robbins_monro(), .schedule = {5, 1}, .outer_samples = 2000, .average = true};
  Method method{
      .form = Form::log_ratio, .sampling = Sampling::independent, .proposal = PriorProposal{}};
  // The curvature is 0.3 and one sample's SD about 5, so 4e6 samples leave an error near 0.01.
  BOOST_TEST(std::abs(climb(averaged, {.iterations = 2000}, method).design[0] - optimum) < 0.05);

  method.estimator = Estimator::nested;
  const Optimum biased = climb(averaged, {.iterations = 100}, method);
  BOOST_TEST(biased.design[0] > 2);
  BOOST_TEST(checks::warns(biased.warnings, Warning::Kind::biased));
  checks::agrees(biased.eig, biased.eig_se, test_case().eig(biased.design), 1e-2);
}

BOOST_AUTO_TEST_CASE(averaging_reports_the_mean_of_the_iterates) {
  const UpdateRule stride{0, [](const UpdateRule::Step& step) { step.move[0] = 1; }};
  const Optimum result =
      climb({.rule = stride, .outer_samples = 8, .average = true}, {.iterations = 3});
  BOOST_TEST(result.design[0] == 3.5);
}

BOOST_AUTO_TEST_CASE(the_result_says_why_it_stopped) {
  const Ascent small{.outer_samples = 100};
  const Optimum spent = climb(small, {.inner_samples = 1000}, Method::nested(1));
  BOOST_TEST((spent.stop_reason == StopReason::inner_samples));
  BOOST_TEST(spent.iterations == 10U);
  BOOST_TEST((climb(small, {.seconds = 1e-9}).stop_reason == StopReason::time));

  const Optimum settled = climb({.stop_in_noise = true}, {},
                                {.form = Form::log_ratio, .proposal = RobustProposal{1, 10, 0.02}});
  BOOST_TEST((settled.stop_reason == StopReason::converged));
  BOOST_TEST(std::abs(settled.design[0] - optimum) < 0.05);

  OptimizeOptions options = OptimizeOptions::goda2022();
  options.callback = [](const Progress& progress) { return progress.iteration < 5; };
  const Optimum stopped = optimize(oral_dose(), hourly(), Region::box(15, {0, 24}), options);
  BOOST_TEST((stopped.stop_reason == StopReason::callback));
  BOOST_TEST(stopped.iterations == 5U);
}

BOOST_AUTO_TEST_CASE(a_gradient_that_points_out_of_the_region_counts_as_zero) {
  const Optimum result =
      optimize(test_case_as_response().problem, Design{0.3}, Region::box(1, {0.1, 0.5}),
               {.method = Method::goda2022(), .search = Ascent{.stop_in_noise = true}});
  BOOST_TEST(result.design[0] == 0.5);
  BOOST_TEST((result.stop_reason == StopReason::converged));
}

BOOST_AUTO_TEST_SUITE_END()
