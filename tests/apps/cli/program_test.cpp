// The program from end to end. The reference values come from Gauss-Hermite quadrature (ryan.toml)
// and from summing the evidence over 2^17 Sobol points (the others): neither uses MLMC.
#include "support/program.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <string>
#include <utility>
#include <vector>

BOOST_AUTO_TEST_SUITE(program_test)

using namespace lindley::test;

constexpr std::array ryan_gradient{-0.25606, -0.06696, -0.01165, -0.00461, -0.00692,
                                   -0.00806, -0.00664, -0.00342, 0.00067,  0.00492,
                                   0.00887,  0.01222,  0.01480,  0.01652,  0.01736};

BOOST_AUTO_TEST_CASE(evaluate_gives_the_reference_gradient) {
  for (const char* name : {"ryan", "ryan-goda2022"}) {
    BOOST_TEST_INFO_SCOPE(name);
    const Json result = run_json({"evaluate", study(name), "--gradient", "--samples", "2e5"});
    check_estimate(result.at("eig"), result.at("eig_se"), 3.7728, 2e-4);
    for (std::size_t j = 0; j < ryan_gradient.size(); ++j) {
      check_estimate(result.at("gradient").at(j), result.at("gradient_se").at(j), ryan_gradient[j],
                     2e-5);
    }
  }
}

// At 1, 2, ..., 15 the preset's variance is infinite, so its error bars there may be wide. At the
// paper's optimum they shrink as they should.
BOOST_AUTO_TEST_CASE(error_bars_are_tight_at_the_papers_optimum) {
  const std::string times =
      "0.367,0.367,0.367,4.652,4.652,4.652,4.652,4.652,4.652,"
      "20.699,20.699,20.699,20.699,20.699,20.699";
  for (const char* name : {"ryan", "ryan-goda2022"}) {
    BOOST_TEST_INFO_SCOPE(name);
    const Json result =
        run_json({"evaluate", study(name), "--times", times, "--gradient", "--samples", "2e5"});
    check_estimate(result.at("eig"), result.at("eig_se"), 4.5433, 2e-4);
    for (std::size_t j = 0; j < 15; ++j) {
      const double error = result.at("gradient_se").at(j);
      BOOST_TEST(error < 0.02);
      check_estimate(result.at("gradient").at(j), error, j < 3 ? 0.0029 : 0, 5e-5);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_nested_estimator_shows_its_bias_and_warns_of_it) {
  const Json result = run_json({"evaluate", study("ryan-goda2022"), "--gradient", "--samples",
                                "2e5", "--set", "method.estimator=nested"});
  const double error = result.at("gradient_se").at(0);
  check_estimate(result.at("gradient").at(0), error, -0.152, 1e-3);
  BOOST_TEST(result.at("gradient").at(0).get<double>() > ryan_gradient[0] + 4 * error);
  check_holds(result.at("warnings").dump(), "\"biased\"");
}

BOOST_AUTO_TEST_CASE(the_example_studies_give_their_reference_eig) {
  for (const auto& [name, eig] : {std::pair{"warfarin", 2.1035},
                                  {"flip-flop", 5.403},
                                  {"infusion-steady-state", 2.3187},
                                  {"warfarin-lloq", 1.9384},
                                  {"warfarin-clearance", 0.5898},
                                  {"saturable", 4.0775},
                                  {"ryan-gap", 3.7728}}) {
    BOOST_TEST_INFO_SCOPE(name);
    const Json result = run_json({"evaluate", study(name), "--tolerance", "0.002"});
    BOOST_TEST(result.at("eig_se").get<double>() <= 0.002);
    check_estimate(result.at("eig"), result.at("eig_se"), eig, 0.003);
    BOOST_TEST(std::abs(result.at("eig").get<double>() - eig) <= 0.01);
  }
}

BOOST_AUTO_TEST_CASE(a_censored_zero_under_log_normal_error_adds_nothing) {
  const auto rate = [](const char* times) {
    return run_json({"evaluate", study("warfarin"), "--set", "error={log_sd=0.2, lloq=0.5}",
                     "--times", times, "--gradient", "--tolerance", "0.003"});
  };
  const Json with = rate("1,6,31,0");
  const Json without = rate("1,6,31");
  check_estimate(with.at("eig"),
                 std::hypot(with.at("eig_se").get<double>(), without.at("eig_se").get<double>()),
                 without.at("eig"), 0);
  BOOST_TEST(with.at("gradient").at(3) == 0.0);
}

BOOST_AUTO_TEST_CASE(optimize_finds_the_best_known_design) {
  const Json result = run_json({"optimize", study("ryan")});
  const std::vector<double> times = result.at("times");
  BOOST_TEST((times.size() == 15 && std::ranges::is_sorted(times)));
  check_estimate(result.at("eig"), result.at("eig_se"), 4.6119, 0.003);
  check_estimate(result.at("start").at("eig"), result.at("start").at("eig_se"), 3.7728, 2e-4);
  check_holds(result.at("stop_reason"), "converged");
}

BOOST_AUTO_TEST_CASE(numbers_depend_on_the_seed_and_not_on_the_threads) {
  for (const Arguments& command :
       {Arguments{"evaluate", study("flip-flop"), "--gradient", "--samples", "2e4"},
        Arguments{"optimize", study("warfarin"), "--tolerance", "0.01"},
        Arguments{"optimize", study("ryan-goda2022"), "--set", "method.iterations=20",
                  "--tolerance", "0.02"},
        Arguments{"compare", study("warfarin-lloq"), "--times", "1,60", "--samples", "2000"},
        Arguments{"sweep", study("ryan-gap"), "--to", "2", "--tolerance", "0.01"},
        Arguments{"diagnose", study("ryan"), "--levels", "4", "--samples", "500"}}) {
    const auto with = [&](const char* option, const char* value) {
      Json result = timeless(run_json(command + Arguments{option, value}));
      result.erase("seed");
      return result.dump();
    };
    const std::string expected = with("--threads", "1");
    BOOST_TEST(with("--threads", "2") == expected);
    BOOST_TEST(with("--threads", "7") == expected);
    BOOST_TEST(with("--seed", "5") != expected);
  }
}

BOOST_AUTO_TEST_CASE(diagnose_gives_a_row_per_level) {
  const Json result = run_json(
      {"diagnose", "--times", "20,.5,4", study("ryan"), "--levels", "5", "--samples", "2000"});
  BOOST_TEST(result.at("times").dump() == "[20.0,0.5,4.0]");
  BOOST_TEST(result.at("levels").size() == 6U);
  BOOST_TEST(result.at("beta").get<double>() > 0);
}

BOOST_AUTO_TEST_CASE(the_summary_echoes_the_study_and_groups_replicates) {
  const Finished finished = run({"optimize", study("ryan-goda2022"), "--times", "4,20,4,4",
                                 "--tolerance", "0.05", "--set", "method.iterations=1", "--set",
                                 "method.learning_rate=1e-9", "--set", "units.time=h"});
  BOOST_TEST(finished.status == 0);
  check_holds(finished.out, "omega 0.224 (CV 22.6%)");
  check_holds(finished.out, "time (h)");
  check_holds(finished.out, " 4.000        3  ");
  check_holds(finished.out, "20.000        1  ");
  BOOST_TEST(finished.err.find('\r') == std::string::npos, "a progress bar was written to a file");
}

BOOST_AUTO_TEST_CASE(a_signal_ends_the_search_with_the_design_so_far) {
  for (const int signal : {SIGINT, SIGTERM}) {
    Process process({"optimize", study("ryan-goda2022"), "--set", "method.iterations=1e9", "--set",
                     "method.outer_samples=2e4", "--threads", "7", "--json"});
    BOOST_TEST_REQUIRE(process.wait_for_threads(7));
    process.send(signal);
    const Finished finished = process.finish();
    BOOST_TEST(finished.status == 130);
    const Json result = Json::parse(finished.out);
    BOOST_TEST(result.at("times").size() == 15U);
    check_holds(result.at("stop_reason"), "interrupted");
  }
}

// One round of this study would take hours, so a run that waits for one hangs the test.
BOOST_AUTO_TEST_CASE(a_signal_ends_a_run_in_the_middle_of_a_slow_solve) {
  const Arguments slow{study("saturable"),
                       "--set",
                       "dose=[{amt=0.01, cmt=1, ii=0.001, addl=70000}]",
                       "--set",
                       "method.inner_samples=4096",
                       "--threads",
                       "3",
                       "--json"};
  for (const char* command : {"optimize", "sweep", "evaluate", "diagnose"}) {
    Process process(Arguments{command} + slow);
    BOOST_TEST_REQUIRE(process.wait_for_threads(3));
    process.send(SIGTERM);
    const Finished finished = process.finish();
    BOOST_TEST(finished.status == 130, command << ": " << finished.err);
    check_holds(finished.err, "interrupted");
    if (command == std::string("optimize"))
      BOOST_TEST(Json::parse(finished.out).at("times").size() == 6U);
  }
}

BOOST_AUTO_TEST_CASE(a_signal_ends_a_comparison_or_a_sweep_with_the_result_so_far) {
  for (const Arguments& command :
       {Arguments{"compare", study("ryan"), "--times", "1,2", "--samples", "1e10"},
        Arguments{"sweep", study("ryan-goda2022"), "--set", "method.iterations=1e9", "--set",
                  "method.outer_samples=2e4"}}) {
    Process process(command + Arguments{"--threads", "3", "--json"});
    BOOST_TEST_REQUIRE(process.wait_for_threads(3));
    process.send(SIGINT);
    const Finished finished = process.finish();
    BOOST_TEST(finished.status == 130);
    BOOST_TEST(Json::parse(finished.out).at("schedules").size() ==
               (command[0] == "sweep" ? 1U : 2U));
  }
}

BOOST_AUTO_TEST_CASE(bad_input_gives_status_2_and_a_message) {
  const std::string ryan = study("ryan");
  const std::vector<std::pair<Arguments, std::string>> cases{
      {{}, "A command is required"},
      {{"optimise", ryan}, "optimise"},
      {{"optimize"}, "STUDY"},
      {{"optimize", "missing.toml"}, "missing.toml: cannot be read"},
      {{"optimize", LINDLEY_STUDIES}, "cannot be read"},
      {{"optimize", __FILE__}, "program_test.cpp:1: not valid TOML"},
      {{"optimize", ryan, "--set", "design.window=[0,10]"}, "ryan.toml:23: design.times[11] = 11"},
      {{"optimize", ryan, "--set", "error.additive_variance=-1"}, "must not be negative"},
      {{"optimize", ryan, "--set", "method.iteration=5"}, "did you mean iterations?"},
      {{"optimize", ryan, "--set", "method"}, "table.key=value"},
      {{"optimize", ryan, "--set", "units.time=\xB5s"}, "must be text in UTF-8"},
      {{"optimize", ryan, "--gradient"}, "--gradient"},
      {{"optimize", ryan, "--threads", "0"}, "--threads 0: must be"},
      {{"optimize", ryan, "--seed", "-1"}, "--seed -1: must be"},
      {{"evaluate", ryan, "--times", "1,,2"}, "--times 1,,2: must be"},
      {{"evaluate", ryan, "--times", "1,30"}, "--times: design.times[2] = 30"},
      {{"evaluate", ryan, "--tolerance", "nan"}, "--tolerance nan: must be"},
      {{"evaluate", ryan, "--tolerance", "1", "--samples", "100"}, "excludes"},
      {{"evaluate", ryan, "--set", "dose="}, "needs at least one [[dose]]"},
      {{"optimize", ryan, "--set", "design.min_gap=2"}, "room for only 13 samples, not 15"},
      {{"evaluate", ryan, "--set", "parameters.V.cv=30"}, "conflicts with omega2"},
      {{"evaluate", ryan, "--set", "parameters.Q=3"}, "is not used"},
      {{"evaluate", ryan, "--set", "error.additive_variance=", "--times", "0,1"}, "exactly zero"},
      {{"compare", ryan}, "--times"},
      {{"compare", ryan, "--times", "1", "--times", "30"}, "--times: design.times[1] = 30"},
      {{"sweep", ryan, "--from", "5", "--to", "4"}, "--from 5 --to 4: the range"},
      {{"sweep", study("ryan-gap"), "--to", "98"}, "design.min_gap: with a gap of 0.25 there is"},
      {{"sweep", ryan, "--from", "1", "--set", "design.fixed=[1,2]"}, "design.fixed: the 2 fixed"},
      {{"diagnose", ryan, "--samples", "49"}, "--samples 49: must be"},
      {{"diagnose", ryan, "--levels", "2"}, "--levels 2: must be"}};
  for (const auto& [arguments, message] : cases) {
    const Finished finished = run(arguments);
    BOOST_TEST(finished.status == 2, message);
    BOOST_TEST(finished.out.empty());
    check_holds(finished.err, message);
  }
}

BOOST_AUTO_TEST_CASE(help_and_version_go_to_standard_output) {
  for (const auto& [arguments, text] : {std::pair{Arguments{"--help"}, "Examples:"},
                                        {{"evaluate", "--help"}, "--tolerance"},
                                        {{"--version"}, "lindley "}}) {
    const Finished finished = run(arguments);
    BOOST_TEST(finished.status == 0);
    check_holds(finished.out, text);
  }
}

// With only V unknown and noise on the log scale, the posterior is exact, and so has many digits.
BOOST_AUTO_TEST_CASE(long_numbers_stay_apart_in_the_summary) {
  const Finished finished =
      run({"evaluate", study("starter"), "--times", "1,2,3", "--set", "error={log_sd=0.1}", "--set",
           "parameters={ke=0.1, ka=1, V={median=40, cv=30}}"});
  check_holds(finished.out, " 30.0  5.66953");  // from the variance 1 / (1 / log 1.09 + 300)
}

BOOST_AUTO_TEST_SUITE_END()
