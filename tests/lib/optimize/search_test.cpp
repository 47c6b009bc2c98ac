// The automatic search. The best designs of the Ryan model are the best known; the other optima
// are from quadrature.
#include <algorithm>
#include <cmath>

#include "lindley/optimize.hpp"
#include "lindley/windows.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"

BOOST_AUTO_TEST_SUITE(search_test)

using namespace lindley;
using namespace problems;

const Region one_day = Region::box(15, {0, 24});

Design clusters(std::initializer_list<std::pair<double, std::size_t>> places) {
  Design design;
  for (const auto& [time, count] : places) design.insert(design.end(), count, time);
  return design;
}

void check_best_known(Design design, double hour = 1) {
  std::sort(design.begin(), design.end());
  const Design best = clusters({{0.374, 5}, {4.758, 5}, {20.71, 5}});
  // Three percent in every time costs under 0.001 nats.
  for (std::size_t i = 0; i < best.size(); ++i)
    BOOST_TEST(std::abs(design[i] / hour / best[i] - 1) < 0.03);
}

BOOST_AUTO_TEST_CASE(it_finds_the_best_known_design_whatever_the_seed) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const Optimum result = optimize(oral_dose(), hourly(), one_day, {.seed = seed});
    check_best_known(result.design);
    checks::agrees(result.eig, result.eig_se, 4.6119, 1e-3, 5e-4);
    checks::agrees(result.start.eig, result.start.eig_se, hourly_eig, 3e-3);
    BOOST_TEST((result.stop_reason == StopReason::converged));
    BOOST_TEST(!result.local_optima.empty());
  }
}

BOOST_AUTO_TEST_CASE(exchanges_leave_the_papers_local_optimum) {
  const Design papers = clusters({{0.367, 3}, {4.652, 6}, {20.699, 6}});
  const auto from_there = [&](bool exchange) {
    return optimize(oral_dose(), papers, one_day,
                    {.search = GlobalSearch{.starts = 1, .exchange = exchange}});
  };
  const Optimum stuck = from_there(false);
  checks::agrees(stuck.eig, stuck.eig_se, 4.5433, 1e-3, 5e-4);
  check_best_known(from_there(true).design);
}

BOOST_AUTO_TEST_CASE(units_and_a_far_too_wide_window_make_no_difference) {
  for (const double hour : {3600.0, 1.0 / 168}) {
    const double sd = std::sqrt(0.05);
    const Problem problem =
        oral_dose({.ka_ke_volume = {{1 / hour, sd}, {0.1 / hour, sd}, {20, sd}}});
    const Design late(15, 500 * hour);  // where the drug is long gone, and the gradient with it
    check_best_known(optimize(problem, late, Region::box(15, {0, 1000 * hour})).design, hour);
  }
}

BOOST_AUTO_TEST_CASE(it_passes_a_local_optimum_at_a_kink) {
  const Optimum result =
      optimize(huan_marzouk(), Design{0.1}, Region::box(1, {0, 1}), {.tolerance = 1e-3});
  BOOST_TEST(result.design[0] == 1);
  checks::agrees(result.eig, result.eig_se, 3.3773, 1e-3, 1e-4);
  BOOST_REQUIRE(!result.local_optima.empty());
  BOOST_TEST(std::abs(result.local_optima[0].design[0] - 0.2) < 0.005);
}

BOOST_AUTO_TEST_CASE(it_optimises_counts) {
  const Optimum result =
      optimize(death_process(), Design{1, 1}, Region::box(2, {0.01, 10}), {.tolerance = 1e-3});
  checks::agrees(result.eig, result.eig_se, 0.98327, 1e-3, 5e-4);
  // The optimum is flat: these distances cost under 0.001 nats.
  BOOST_TEST(std::abs(result.design[0] - 0.544) < 0.07);
  BOOST_TEST(std::abs(result.design[1] - 2.134) < 0.3);
}

BOOST_AUTO_TEST_CASE(it_keeps_a_gap) {
  const Optimum result =
      optimize(oral_dose(), hourly(), Region::ordered(one_day.bounds(), 15, 0.25));
  for (std::size_t i = 1; i < 15; ++i) BOOST_TEST(result.design[i] - result.design[i - 1] >= 0.25);
  checks::agrees(result.eig, result.eig_se, 4.522, 1e-3, 1e-3);
}

BOOST_AUTO_TEST_CASE(it_follows_the_users_projection) {
  const Solved solved = linear_gaussian({.parameters = 2, .observations = 2, .noise_sd = 1});
  const auto on_line = [](std::span<double> design) {  // the two times add up to 3
    design[0] = std::clamp((design[0] - design[1] + 3) / 2, 0.0, 3.0);
    design[1] = 3 - design[0];
  };
  double best = 0;
  for (int step = 0; step <= 3000; ++step)
    best = std::max(best, solved.eig({step / 1e3, 3 - step / 1e3}));
  const Optimum result = optimize(solved.problem, Design{1.4, 1.6},
                                  Region::custom({{0, 3}, {0, 3}}, Region::Projection(on_line)));
  BOOST_TEST(std::abs(result.design[0] + result.design[1] - 3) < 1e-12);
  BOOST_TEST(solved.eig(result.design) > best - 1e-3);
}

BOOST_AUTO_TEST_CASE(it_finds_the_best_point_of_a_grid) {
  const Solved solved = linear_gaussian({.parameters = 3, .observations = 2, .noise_sd = 1});
  double best = 0;
  for (int i = 0; i <= 8; ++i) {
    for (int j = 0; j <= 8; ++j) best = std::max(best, solved.eig({i / 2.0, j / 2.0}));
  }
  const Region halves = Region::box(2, {0, 4}).on_grid({0.5, 0.5}, [](std::span<double> design) {
    for (double& time : design) time = std::round(2 * time) / 2;
  });
  BOOST_TEST(solved.eig(optimize(solved.problem, Design{1.1, 1.2}, halves).design) == best,
             boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(it_never_returns_a_worse_design_even_when_cut_short) {
  const Design best = clusters({{0.374, 5}, {4.758, 5}, {20.71, 5}});
  for (const std::uint64_t iterations : {1, 4, 20}) {
    const Optimum result =
        optimize(oral_dose(), best, one_day, {.limits = {.iterations = iterations}});
    check_best_known(result.design);
    BOOST_TEST(checks::warns(result.warnings, Warning::Kind::not_converged));
  }
  checks::fails_with("finite for the automatic search", [] {
    optimize(oral_dose(), hourly(), Region::box(15, {0, INFINITY}));
  });
}

BOOST_AUTO_TEST_CASE(a_window_gives_up_what_it_was_sized_for) {
  const Solved solved = test_case_as_response();
  const double peak = std::sqrt(std::log(3));
  const Windows result =
      slip_windows(solved.problem, Design{peak}, std::vector<Interval>{{0.01, 5}}, {.loss = 0.005});
  const auto [lower, upper] = result.windows[0];
  double mean = 0;
  for (int step = 0; step < 1000; ++step)
    mean += solved.eig({std::lerp(lower, upper, (step + 0.5) / 1000)}) / 1000;
  checks::agrees(result.kept, result.kept_se, mean / solved.eig({peak}), 1.5e-3);
  BOOST_TEST(std::abs(mean / solved.eig({peak}) - 0.995) < 1e-3);
}

BOOST_AUTO_TEST_SUITE_END()
