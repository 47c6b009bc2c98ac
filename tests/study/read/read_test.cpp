#include "read/read.hpp"

#include <cmath>
#include <string>
#include <variant>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "lindley/error.hpp"
#include "protocol/problem.hpp"
#include "protocol/timeline.hpp"

BOOST_AUTO_TEST_SUITE(read_test)

using namespace lindley;
using namespace lindley::study_impl;
using Changes = std::vector<Override>;

const std::string oral = R"([model]
compartments = 1
absorption = "first-order"
[parameters]
ka = { median = 1.0, omega2 = 0.04 }
ke = { median = 0.1, omega = 0.3 }
V = { median = 20, cv = 50 }
[[dose]]
amt = 400
[error]
proportional_sd = 0.1
additive_variance = 0.25
[design]
window = [0, 24]
times = [4, 1, 4]
)";

Protocol read(const Changes& changes = {}, Use use = Use::evaluation,
              const std::string& text = oral) {
  return read_study(parse_document(text, "s.toml", changes), use);
}

void check_refusal(const Changes& changes, const std::string& expected, Use use = Use::evaluation,
                   const std::string& text = oral) {
  std::string message = "no refusal";
  try {
    read(changes, use, text);
  } catch (const InputError& error) {
    message = error.what();
  }
  BOOST_TEST(message.find(expected) != std::string::npos,
             "expected '" << expected << "', got '" << message << "'");
}

void check_edit(const std::string& from, const std::string& to, const std::string& expected) {
  std::string text = oral;
  check_refusal({}, expected, Use::evaluation, text.replace(text.find(from), from.size(), to));
}

BOOST_AUTO_TEST_CASE(spreads_become_log_sds_and_variances, *boost::unit_test::tolerance(1e-14)) {
  const Protocol study = read();
  const auto log_sd = [&](std::size_t i) {
    return std::get<LogNormal>(study.parameters.uncertain.at(i).marginal).log_sd;
  };
  BOOST_TEST(log_sd(0) == 0.2);
  BOOST_TEST(log_sd(1) == 0.3);
  BOOST_TEST(log_sd(2) == std::sqrt(std::log(1.25)));
  BOOST_TEST(std::get<MixedNoise>(study.noise).proportional_variance == 0.01);
  BOOST_TEST(std::get<MixedNoise>(study.noise).additive_variance == 0.25);
  BOOST_TEST(std::get<LogNormalNoise>(read({{"error", "{log_sd=0.2}"}}).noise).log_variance ==
             0.04);
}

BOOST_AUTO_TEST_CASE(priors_may_be_mixed_and_correlated) {
  const Protocol study = read({{"parameters.ka", "1.5"},
                               {"parameters.ke", "{min=0.05, max=0.2}"},
                               {"parameters.V", "{mean=20, sd=3}"},
                               {"correlation", R"([{between=["V", "ke"], rho=-0.4}])"}});
  BOOST_TEST(std::get<pk::Model>(study.model).absorption_rate->value == 1.5);
  BOOST_TEST(std::get<pk::Model>(study.model).elimination.index == 0U);
  BOOST_TEST(std::get<pk::Model>(study.model).volume.index == 1U);
  BOOST_TEST(std::get<Uniform>(study.parameters.uncertain.at(0).marginal).max == 0.2);
  BOOST_TEST(std::get<Normal>(study.parameters.uncertain.at(1).marginal).sd == 3);
  BOOST_TEST((study.parameters.correlation == Matrix{{1, -0.4}, {-0.4, 1}}));
}

BOOST_AUTO_TEST_CASE(lag_and_bioavailability_belong_to_the_absorbed_doses) {
  const Protocol study =
      read({{"parameters.F", "0.7"},
            {"parameters.lag", "{median=0.5, cv=20}"},
            {"dose.2", "{amt=50, time=3, rate=25, ii=8, addl=2, ss=true, cmt=2}"}});
  const pk::Dose& absorbed = study.doses.at(0);
  BOOST_TEST((absorbed.into == pk::Compartment::depot && !absorbed.lag.is_known()));
  BOOST_TEST(absorbed.bioavailability.value == 0.7);
  const pk::Dose& direct = study.doses.at(1);
  BOOST_TEST((direct.into == pk::Compartment::central && direct.lag.is_known()));
  BOOST_TEST(direct.bioavailability.value == 1);
  BOOST_TEST((direct.time == 3 && direct.rate == 25 && direct.interval == 8));
  BOOST_TEST((direct.additional == 2 && direct.steady_state));
}

BOOST_AUTO_TEST_CASE(zero_order_absorption_is_an_infusion) {
  const Protocol study =
      read({{"model.absorption", "zero-order"}, {"parameters.ka", ""}, {"parameters.D1", "2"}});
  BOOST_TEST((study.doses.at(0).into == pk::Compartment::central));
  BOOST_TEST(study.doses.at(0).duration.value().value == 2);
}

BOOST_AUTO_TEST_CASE(times_are_kept_as_given_or_spread_over_the_window) {
  BOOST_TEST((read().design.times == std::vector<double>{4, 1, 4}));
  BOOST_TEST((read({{"design.samples", "3"}}).design.times == std::vector<double>{4, 12, 20}));
  check_edit("times =", "samples = 3\ntimes =", "conflicts with samples (s.toml:15)");
}

BOOST_AUTO_TEST_CASE(the_method_starts_from_the_defaults_or_the_preset) {
  BOOST_TEST(std::holds_alternative<GlobalSearch>(read().settings.options.search));
  const auto options = [](const char* table) { return read({{"method", table}}).settings.options; };

  const OptimizeOptions global = options("{iterations=50, starts=3, tau=1.25, prior_share=0.1}");
  BOOST_TEST(std::get<GlobalSearch>(global.search).starts == 3U);
  BOOST_TEST(global.limits.iterations == 50U);
  BOOST_TEST(global.method.level_decay.value() == 1.25);
  BOOST_TEST(std::get<RobustProposal>(global.method.proposal).prior_share.value() == 0.1);

  const OptimizeOptions plain = options("{outer_samples=1e3, learning_rate=0.1, average=true}");
  BOOST_TEST(std::get<Ascent>(plain.search).outer_samples == 1000U);
  BOOST_TEST(std::get<Ascent>(plain.search).schedule.rate == 0.1);
  BOOST_TEST(std::get<Ascent>(plain.search).average);

  const OptimizeOptions nested = options(R"({preset="goda2022", estimator="nested"})");
  BOOST_TEST(std::holds_alternative<Ascent>(nested.search));
  BOOST_TEST((nested.method.estimator == Estimator::nested));
  BOOST_TEST(nested.method.inner_samples.value() == 1U);
}

BOOST_AUTO_TEST_CASE(a_refusal_gives_the_place_key_value_and_rule) {
  check_edit("0.25", "-0.25", "s.toml:12: error.additive_variance = -0.25: must not be negative");
  check_edit("omega2", "omgea2",
             "s.toml:5: parameters.ka.omgea2 = 0.04: unknown key; did you mean omega2?");
  check_edit("[design]", "[desing]", "s.toml:13: [desing]: unknown key; did you mean design?");
  check_edit("400", "nan", "s.toml:9: dose[1].amt = nan: must be finite");
  check_edit("400", "\"a lot\"", "s.toml:9: dose[1].amt = \"a lot\": must be a number");
  check_edit("400", "2026-01-01", "dose[1].amt = 2026-01-01: must be a number");
  check_edit("400", "4 00", "s.toml:9: not valid TOML");
  check_edit("[4, 1, 4]", "[4, 25]", "s.toml:15: design.times[2] = 25: must lie in design.window");
  check_edit("[[dose]]", "[dose]", "s.toml:8: [dose]: must be written [[dose]]");
  check_refusal({{"design.window", "[0, inf]"}}, "--set: design.window[2] = inf: must be finite");
}

BOOST_AUTO_TEST_CASE(contradictions_and_gaps_are_refused) {
  check_refusal({{"format", "2"}}, "reads only format 1");
  check_refusal({{"dose", ""}}, "needs at least one [[dose]]");
  check_refusal({{"error", ""}}, "needs a table [error]");
  check_refusal({{"error.log_sd", "0.1"}}, "cannot be combined");
  check_refusal({{"error.additive_sd", "1"}}, "conflicts with additive_variance");
  check_refusal({{"parameters.ke.cv", "30"}}, "conflicts with omega");
  check_refusal({{"parameters.ke.sd", "1"}}, "does not belong to a log-normal prior");
  check_refusal({{"parameters.CL", "2"}}, "conflicts with ke");
  check_refusal({{"parameters.Q", "2"}}, "parameters.Q = 2: is not used");
  check_refusal({{"parameters.kaa", "2"}}, "did you mean ka?");
  check_refusal({{"parameters.V", "{mean=20, sd=10}"}}, "at most a third of the mean");
  check_refusal({{"parameters", "{ka=1, ke=0.1, V=20}"}}, "needs an uncertain parameter");
  check_refusal({{"model.compartments", "2"}}, "[parameters]: needs Q");
  check_refusal({{"dose.cmt", "central"}}, "parameters.ka: is not used");
  check_refusal({{"dose.cmt", "3"}}, "must be 1 or");
  check_refusal({{"dose.addl", "3"}}, "needs ii");
  check_refusal({{"dose.ii", "12"}}, "needs addl or ss");
  check_refusal({{"method", R"({rule="adam", starts=3})"}}, "rule selects a plain ascent");
  check_refusal({{"method", R"({estimator="nested", tau=2})"}}, "needs estimator");
  check_refusal({{"correlation", R"([{between=["ka", "ke"], rho=0.9},
      {between=["ka", "V"], rho=0.9}, {between=["ke", "V"], rho=-0.9}])"}},
                "positive definite");
  check_refusal({{"model.absorption", "none"}, {"parameters.lag", "{median=1, cv=20}"}},
                "must be known for the bolus dose[1]");
}

BOOST_AUTO_TEST_CASE(a_concentration_of_zero_needs_additive_noise) {
  const Override proportional{"error.additive_variance", "0"};
  BOOST_CHECK_NO_THROW(read({proportional}));
  BOOST_CHECK_NO_THROW(read({proportional, {"error.lloq", "0.1"}, {"design.times", "[0]"}}));
  BOOST_TEST(open_times(read({proportional}, Use::search)).pieces().at(0).lower == 0.001);
  const Changes bolus{proportional, {"model.absorption", "none"}, {"parameters.ka", ""}};
  BOOST_TEST(open_times(read(bolus, Use::search)).pieces().at(0).lower == 0);
  check_refusal({proportional, {"parameters.lag", "{median=1, cv=20}"}, {"design.samples", "3"}},
                "design.window = [0, 24]: the concentration can be exactly zero at every");
  check_refusal({proportional, {"design.fixed", "[0]"}}, "design.fixed[1] = 0: the concentration");
  check_refusal({proportional, {"design.times", "[0]"}}, "exactly zero at time 0");
  check_refusal({proportional, {"parameters.lag", "{min=0, max=2}"}}, "exactly zero at time 1");
  check_refusal({{"error", "{log_sd=0.1}"}, {"dose.time", "1"}}, "exactly zero at time 1");
}

BOOST_AUTO_TEST_CASE(a_search_keeps_clear_of_each_bolus_by_one_printed_digit) {
  const auto edges = [](const char* dose, const char* window) {
    const TimeSet open = open_times(read({{"model.absorption", "none"},
                                          {"parameters.ka", ""},
                                          {"dose.1", dose},
                                          {"design.window", window},
                                          {"design.samples", "1"}}));
    std::vector<double> found;
    for (const auto [lower, upper] : open.pieces()) found.insert(found.end(), {lower, upper});
    return found;
  };
  using Times = std::vector<double>;
  BOOST_TEST((edges("{amt=1, ii=8, addl=2}", "[0, 24]") == Times{0, 7.999, 8, 15.999, 16, 24}));
  BOOST_TEST(
      (edges("{amt=1, ii=8, ss=true}", "[-12, 12]") == Times{-12, -8.001, -8, -0.001, 0, 12}));
  BOOST_TEST((edges("{amt=1, time=8.33333}", "[0, 24]") == Times{0, 8.333, 8.334, 24}));
  BOOST_TEST((edges("{amt=1, ii=0.1, addl=9}", "[0.25, 0.3]") == Times{0.25, 0.299999, 0.3, 0.3}));
  BOOST_TEST((edges("{amt=1, ii=8, addl=2, dur=1}", "[0, 24]") == Times{0, 24}));
}

BOOST_AUTO_TEST_CASE(constraints_that_cannot_be_kept_are_refused_with_the_reason) {
  const auto check = [](const std::string& keys, const std::string& expected) {
    for (const Use use : {Use::evaluation, Use::search}) {
      check_refusal({}, expected, use, oral + keys);
    }
  };
  check("min_gap = 13",
        "s.toml:16: design.min_gap = 13: with a gap of 13 there is room for only 2");
  check("min_gap = 11\ngrid = 7", "with a gap of 14 there is room for only 2");
  check("min_gap = 11\nfixed = [5]", "room for only 2 samples, not 3");
  check("min_gap = -1", "must not be negative");
  check("min_gap = 1\nfixed = [5, 5.5]", "design.fixed[2] = 5.5: must be at least design.min_gap");
  check("fixed = [1, 2, 3, 4]", "the 4 fixed times count among the samples");
  check("fixed = [25]", "must lie in design.window");
  check("fixed = [0.3]\ngrid = 0.25", "must be a multiple of design.grid, such as 0.25");
  check("fixed = [9]\nallowed = [[0, 8]]", "must lie in one of the intervals of design.allowed");
  check("fixed = [9]\nbounds = [[0, 1], [1, 2], [2, 3]]", "needs an interval of its own");
  check("allowed = [0, 8]", "must be a list of 1 to 10000 intervals");
  check("allowed = [[8, 0]]", "design.allowed[1] = [8, 0]: must not end before it starts");
  check("allowed = [[30, 40]]", "none of these intervals meets design.window");
  check("allowed = [[1.1, 1.9]]\ngrid = 1", "design.grid = 1: no multiple of the step");
  check_refusal(
      {{"dose.2", "{amt=1, time=8, cmt=2}"}, {"design", "{window=[1, 9], samples=1, grid=10}"}},
      "design.grid = 10: no multiple of the step");
  check("grid = 1e-300", "must be at least a billionth");
  check("bounds = [[0, 1], [1, 2]]", "one interval for each of the 3 samples, not 2");
  check("bounds = [[0, 1], [1, 2], [30, 40]]", "leave no time in [30, 40]");
  check("bounds = [[0, 1], [0, 1], [0, 1]]\nmin_gap = 0.6", "cannot be 0.6 apart");
}

BOOST_AUTO_TEST_CASE(the_focus_and_the_dose_variables_are_read) {
  const Protocol study = read({{"goal.focus", R"(["V", "ka"])"},
                               {"dose.2", "{amt={min=10, max=30}, dur={min=1, max=4, start=2}}"}});
  BOOST_TEST((study.focus == std::vector<std::size_t>{2, 0}));
  BOOST_TEST((design_of(study, {7}) == std::vector<double>{7, 20, 2}));
  BOOST_TEST(study.dose_variables.at(1).dose == 1U);
  BOOST_TEST(study.doses.at(1).duration.value().index == 1U);
  check_refusal({{"goal.focus", R"(["CL"])"}}, "must name an uncertain parameter");
  check_refusal({{"goal.focus", "[]"}}, "must name at least one");
  check_refusal({{"error.lloq", "0"}}, "must be positive");
  check_refusal({{"dose.amt", "{min=0, max=5}"}}, "dose[1].amt.min = 0: must be positive");
  check_refusal({{"dose.amt", "{min=5, max=5}"}}, "must be above min");
  check_refusal({{"dose.amt", "{min=1, max=5, start=6}"}}, "must lie between min and max");
}

BOOST_AUTO_TEST_CASE(a_steady_state_that_ends_within_the_window_is_said) {
  const auto doubt = [](const std::string& doses, Changes changes = {}, Use use = Use::search) {
    changes.push_back({"dose", "[" + doses + "]"});
    const Protocol study = read(changes, use);
    return study.doubts.empty() ? "" : study.doubts.front();
  };
  const std::string series = "{amt=1, ii=6, ss=true}";
  BOOST_TEST(doubt(series).ends_with(
      "dose[1].ss = true: dosing stops at time 0, so samples from 6 to 24 see a washout and no "
      "steady state; if the doses go on, add 3 more with addl"));
  BOOST_TEST(doubt("{amt=1, ii=6, ss=true, addl=2}").find("stops at time 12,") !=
             std::string::npos);
  BOOST_TEST(doubt(series + ", {amt=1, time=20}").find("stops at time 0,") != std::string::npos);
  BOOST_TEST(!doubt("{amt=1, ii=16, ss=true}, {amt=2, ii=16, ss=true, time=9}").empty());
  BOOST_TEST(doubt("{amt=1, ii=6, ss=true, addl=3}").empty());
  BOOST_TEST(doubt("{amt=1, ii=24, ss=true}").empty());
  BOOST_TEST(doubt(series + ", {amt=2, time=6, ii=6, addl=2}").empty());
  BOOST_TEST(doubt(series, {{"design.allowed", "[[0, 6]]"}}).empty());
  BOOST_TEST(doubt(series, {{"design.times", "[5]"}}, Use::evaluation).empty());
  BOOST_TEST(!doubt(series, {{"design.times", "[5]"}}).empty());
}

BOOST_AUTO_TEST_CASE(unsupported_keys_are_never_ignored) {
  check_refusal({{"model.tolerance", "1"}}, "model.tolerance = 1: belongs to a model of equations");
}

BOOST_AUTO_TEST_CASE(overrides_reach_into_lists) {
  BOOST_TEST(read({{"dose.amt", "5"}}).doses.at(0).amount.value == 5);
  BOOST_TEST(read({{"design.times[2]", "9"}}).design.times.at(1) == 9);
  check_refusal({{"dose.2.amt", "5"}, {"dose.amt", "5"}}, "choose one by its number");
  check_refusal({{"dose.amt.x", "5"}}, "is not a table");
  check_refusal({{"design..times", "5"}}, "must have the form");
  check_refusal({{"design.times", "[1,"}}, "not valid TOML");
  check_refusal({{"design.tims", ""}}, "no such key");
}

BOOST_AUTO_TEST_SUITE_END()
