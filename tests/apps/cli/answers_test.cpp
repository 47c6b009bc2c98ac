// What the program works out for a pharmacometrician. After a bolus, with log-normal error, the log
// concentration is linear in log V and ke. With normal priors on both, all has a closed form.
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <random>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "support/program.hpp"

BOOST_AUTO_TEST_SUITE(answers_test)

using namespace lindley::test;
using Times = std::vector<double>;

Arguments changed(const std::string& name, const Arguments& changes) {
  Arguments arguments{study(name)};
  for (const std::string& change : changes) arguments.insert(arguments.end(), {"--set", change});
  return arguments;
}

Json answer(const char* command, const Arguments& arguments) {
  return run_json(Arguments{command} + arguments);
}

std::string spell(const Times& times) {
  const std::string list = Json(times).dump();
  return list.substr(1, list.size() - 2);
}

Arguments linear_study(const Arguments& changes = {}) {
  return changed("ryan", Arguments{"model.absorption=none", "error={log_sd=0.2}",
                                   "parameters={V={median=20, omega=0.4}, ke={mean=0.2, sd=0.03}}",
                                   "design={window=[1, 24], samples=4}"} +
                             changes);
}

/// The posterior of (log V, ke) in `linear_study`, by its precision matrix.
struct LinearPosterior {
  double vv = 1 / (0.4 * 0.4);
  double vk = 0;
  double kk = 1 / (0.03 * 0.03);

  explicit LinearPosterior(const Times& times) {
    for (const double t : times) vv += 1 / 0.04, vk += t / 0.04, kk += t * t / 0.04;
  }
  [[nodiscard]] double determinant() const { return vv * kk - vk * vk; }
  [[nodiscard]] double eig() const { return std::log(determinant() * 0.16 * 0.0009) / 2; }
  [[nodiscard]] double ke_sd() const { return std::sqrt(vv / determinant()); }
  [[nodiscard]] std::array<double, 2> cv() const {
    return {100 * std::sqrt(std::expm1(kk / determinant())), 100 * ke_sd() / 0.2};
  }
};

/// Where a model is linear the estimates have next to no variance, and rounding shows.
constexpr double rounding = 1e-6;

void check_linear(const Json& result) {
  const LinearPosterior exact(result.at("times").get<Times>());
  check_estimate(result.at("eig"), result.at("eig_se"), exact.eig(), rounding);
  for (std::size_t k = 0; k < 2; ++k) {
    const Json& row = result.at("precision").at(k);
    check_estimate(row.at("posterior_cv"), row.at("posterior_cv_se"), exact.cv()[k], rounding);
    check_estimate(row.at("prior_cv"), 0, LinearPosterior({}).cv()[k], rounding);
  }
}

/// The change of the EIG from `from` to `to` is the integral of its slope, by Simpson's rule.
void check_slope(double from, double to, const std::string& slope,
                 const std::function<Arguments(const std::string&)>& at) {
  double integral = 0;
  double error = 0;
  double change = 0;
  int seed = 0;  // one for each run, so that their errors are independent
  for (const auto& [share, sign, weight] : {std::array{0., -1., 1.}, {0.5, 0., 4.}, {1., 1., 1.}}) {
    const Json result = answer("evaluate", at(std::to_string(std::lerp(from, to, share))) +
                                               Arguments{"--gradient", "--samples", "4e4", "--seed",
                                                         std::to_string(++seed)});
    const auto get = [&](const char* key) {
      std::string path = slope;
      return result.at(Json::json_pointer(path.replace(path.find('*'), 1, key))).get<double>();
    };
    const double step = weight * (to - from) / 6;
    change += sign * result.at("eig").get<double>();
    integral += step * get("gradient");
    error = std::hypot(error, step * get("gradient_se"), sign * result.at("eig_se").get<double>());
  }
  check_estimate(integral, error, change, 0);
  BOOST_TEST(std::abs(change) > 10 * error, "too noisy to show anything");
}

BOOST_AUTO_TEST_CASE(the_precision_before_and_after_has_its_closed_form) {
  const Json result = answer("optimize", linear_study());
  check_linear(result);
  check_linear(result.at("start"));
  check_linear(answer("evaluate", linear_study() + Arguments{"--times", "9,2,9"}));
  BOOST_TEST(
      !answer("evaluate", linear_study() + Arguments{"--samples", "99"}).contains("precision"));
}

BOOST_AUTO_TEST_CASE(a_focus_counts_the_information_on_its_parameter_alone) {
  const Json result = answer("evaluate", linear_study({R"(goal.focus=["ke"])"}));
  const LinearPosterior exact(result.at("times").get<Times>());
  check_estimate(result.at("eig"), result.at("eig_se"), std::log(0.03 / exact.ke_sd()), rounding);
  check_estimate(result.at("precision").at(0).at("posterior_cv"),
                 result.at("precision").at(0).at("posterior_cv_se"), exact.cv()[0], rounding);
}

BOOST_AUTO_TEST_CASE(the_windows_keep_what_they_claim) {
  const Json result = answer("optimize", linear_study());
  const Times times = result.at("times");
  const std::vector<std::pair<double, double>> windows = result.at("windows");
  BOOST_TEST_REQUIRE((times == Times{1, 1, 24, 24}));
  BOOST_TEST((windows[0] == windows[1] && windows[0].first == 1 && windows[0].second > 1));
  BOOST_TEST((windows[2] == windows[3] && windows[2].first < 24 && windows[2].second == 24));

  constexpr int draws = 100'000;  // their error is below 1e-5
  std::mt19937 engine(1);
  double mean = 0;
  for (int draw = 0; draw < draws; ++draw) {
    Times slipped;
    for (const auto& [lower, upper] : windows) {
      slipped.push_back(std::lerp(lower, upper, static_cast<double>(engine()) * 0x1p-32));
    }
    mean += LinearPosterior(slipped).eig() / draws;
  }
  check_estimate(result.at("information_kept"), result.at("information_kept_se"),
                 mean / LinearPosterior(times).eig(), 4e-5);
}

BOOST_AUTO_TEST_CASE(compare_gives_the_reference_differences) {
  // By quadrature: 1, 2, ..., 15 gives 3.7728, and the design of acebayes 4.4858.
  const std::string acebayes =
      "0.1845,0.4385,0.6922,0.9422,1.2161,4.5134,4.7644,5.0150,5.8898,12.7695,20.5661,22.0668,"
      "23.2476,23.4982,23.9494";
  const Json two = answer("compare", {study("ryan-gap"), "--times", acebayes});
  const Json& second = two.at("schedules").at(1);
  check_estimate(second.at("difference"), second.at("difference_se"), 4.4858 - 3.7728, 4e-4);
  BOOST_TEST((second.at("feasible") == true && two.at("times") == second.at("times")));

  const Json three =
      answer("compare", linear_study({"design.min_gap=1"}) +
                            Arguments{"--times", "5", "--times", "24,1", "--times", "3,3,9,20"});
  for (const Json& row : three.at("schedules")) {
    const Times times = row.at("times");
    check_estimate(row.at("difference"), row.at("difference_se"),
                   LinearPosterior(times).eig() - LinearPosterior({5}).eig(), rounding);
    BOOST_TEST(row.at("feasible").get<bool>() == (times.size() < 4));
  }
  BOOST_TEST(three.at("schedules").at(1).at("times").dump() == "[24.0,1.0]");
}

BOOST_AUTO_TEST_CASE(a_sweep_finds_the_best_of_all_schedules_on_a_grid) {
  const Json result =
      answer("sweep", linear_study({"design.grid=2", "design.min_gap=3", "design.fixed=[12]",
                                    "design.allowed=[[1, 13], [19, 23]]"}));
  constexpr std::array open{2., 4., 6., 8., 20., 22.};
  std::array<double, open.size() + 1> best{};
  for (unsigned subset = 0; subset < 1U << open.size(); ++subset) {
    Times times{12};
    for (std::size_t i = 0; i < open.size(); ++i) {
      if ((subset >> i & 1U) != 0) times.push_back(open[i]);
    }
    std::ranges::sort(times);
    const auto too_close = [](double a, double b) { return b - a < 3; };
    if (std::ranges::adjacent_find(times, too_close) != times.end()) continue;
    best[times.size() - 1] = std::max(best[times.size() - 1], LinearPosterior(times).eig());
  }
  BOOST_TEST_REQUIRE(result.at("schedules").size() == 4U);
  for (std::size_t k = 0; k < 4; ++k) {
    const Json& row = result.at("schedules").at(k);
    check_estimate(LinearPosterior(row.at("times").get<Times>()).eig(), 0, best[k], rounding);
    check_estimate(row.at("eig"), row.at("eig_se"), best[k], rounding);
    if (k > 0) check_estimate(row.at("gain"), row.at("gain_se"), best[k] - best[k - 1], rounding);
  }
}

BOOST_AUTO_TEST_CASE(the_gap_study_reaches_the_best_known_design) {
  // The hole lies where no sample wants to be, but it makes the set non-convex.
  for (const char* allowed : {"design.allowed=[[0, 24]]", "design.allowed=[[0, 10], [12, 24]]"}) {
    const Json result = answer("optimize", changed("ryan-gap", {allowed}));
    const Times times = result.at("times");
    BOOST_TEST(result.at("eig").get<double>() >= 4.518);
    for (std::size_t j = 1; j < times.size(); ++j) BOOST_TEST(times[j] - times[j - 1] >= 0.25);
  }
}

BOOST_AUTO_TEST_CASE(all_constraints_hold_at_once) {
  const Json result = answer(
      "optimize", changed("ryan", {"design={window=[0, 24], samples=5, min_gap=0.25, grid=0.1, "
                                   "fixed=[12], allowed=[[0, 4], [11, 13], [22, 30]], "
                                   "bounds=[[0, 24], [2, 3], [10, 14], [0, 24], [0, 0.3]]}"}));
  const Times times = result.at("times");
  BOOST_TEST((times.at(0) == 0.3 && std::ranges::count(times, 12) == 1));
  BOOST_TEST(std::ranges::any_of(times, [](double t) { return t >= 2 && t <= 3; }));
  for (std::size_t j = 0; j < times.size(); ++j) {
    BOOST_TEST(times[j] == std::round(10 * times[j]) / 10);
    BOOST_TEST((j == 0 || times[j] - times[j - 1] >= 0.25));
    const auto [lower, upper] = result.at("windows").at(j).get<std::pair<double, double>>();
    BOOST_TEST((lower <= times[j] && times[j] <= upper));
    BOOST_TEST((upper <= 4 || (lower >= 11 && upper <= 13) || (lower >= 22 && upper <= 24)));
  }
}

BOOST_AUTO_TEST_CASE(a_search_among_boluses_ends_on_the_better_side_of_each) {
  const Arguments boluses =
      changed("warfarin",
              {"model.absorption=none", "parameters={CL={median=4, cv=35}, V={median=30, cv=30}}",
               "dose.1={amt=500, ii=8, addl=3}", "design={window=[4, 26], samples=2}"});
  const Times edges{4, 7.999, 8, 15.999, 16, 23.999, 24, 26};
  Arguments pairs{"--samples", "4000"};
  for (std::size_t a = 0; a < edges.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      pairs.insert(pairs.end(), {"--times", spell({edges[b], edges[a]})});
    }
  }
  const Json best_pair = answer("compare", boluses + pairs);
  BOOST_TEST_REQUIRE(best_pair.at("times").dump() == "[8.0,23.999]");
  for (const char* seed : {"1", "2", "3"}) {
    const Json result = answer("optimize", boluses + Arguments{"--seed", seed});
    BOOST_TEST(result.at("times").dump() == "[8.0,23.999]");
    BOOST_TEST((result.at("windows")[0][0] == 8 && result.at("windows")[1][1] == 23.999));
  }
  const std::string summary = run(Arguments{"optimize"} + boluses).out;
  check_holds(summary, " 23.999        1 ");
  check_holds(summary, "just before a dose");
  check_holds(summary, "just after a dose");
}

BOOST_AUTO_TEST_CASE(gradients_agree_with_differences_of_the_eig) {
  for (const char* name : {"warfarin-lloq", "warfarin-clearance"}) {
    check_slope(80, 110, "/*/3", [&](const std::string& time) {
      return Arguments{study(name), "--times", "1,6,31," + time};
    });
  }
  for (const auto& [key, from, to] : {std::tuple{"dose.amt", 600, 1000}, {"dose.dur", 2, 4}}) {
    check_slope(from, to, "/dose_variables/0/*", [key = std::string(key)](const std::string& x) {
      return changed("infusion-steady-state",
                     {key + "={min=1, max=1000}", std::string(key).append(".start=").append(x),
                      "design.times=[0.5, 5, 11]"});
    });
  }
}

BOOST_AUTO_TEST_CASE(a_larger_dose_drowns_the_additive_error) {
  const Arguments arguments = changed("ryan", {"design.samples=3", "dose.amt={min=100, max=800}"});
  const Json result = answer("optimize", arguments);
  BOOST_TEST(result.at("times").size() == 3U);
  BOOST_TEST(result.at("dose_variables").dump() == R"([{"dose":1,"key":"amt","value":800.0}])");
  BOOST_TEST(result.at("start").at("dose_variables").at(0).at("value").get<double>() == 450);
  check_holds(run(Arguments{"optimize"} + arguments).out, "Best dosing amt 800\n");
}

BOOST_AUTO_TEST_CASE(a_censored_concentration_of_zero_tells_nothing) {
  const Json result = answer(
      "compare", changed("warfarin-lloq", {"error.additive_sd="}) +
                     Arguments{"--times", "5,30", "--times", "0,5,30", "--tolerance", "0.004"});
  const Json& row = result.at("schedules").at(1);
  check_estimate(row.at("difference"), row.at("difference_se"), 0, 0);
}

BOOST_AUTO_TEST_SUITE_END()
