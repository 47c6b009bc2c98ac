#include "study/read.hpp"

#include <cmath>
#include <string>
#include <variant>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "lindley/error.hpp"

namespace {

using namespace lindley;
using namespace lindley::app;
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

Study read(const Changes& changes = {}, Use use = Use::evaluation, const std::string& text = oral) {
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

}  // namespace

BOOST_AUTO_TEST_SUITE(read_test)

BOOST_AUTO_TEST_CASE(spreads_become_log_sds_and_variances, *boost::unit_test::tolerance(1e-14)) {
  const Study study = read();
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
  const Study study = read({{"parameters.ka", "1.5"},
                            {"parameters.ke", "{min=0.05, max=0.2}"},
                            {"parameters.V", "{mean=20, sd=3}"},
                            {"correlation", R"([{between=["V", "ke"], rho=-0.4}])"}});
  BOOST_TEST(study.model.absorption_rate->value == 1.5);
  BOOST_TEST(study.model.elimination.index == 0U);
  BOOST_TEST(study.model.volume.index == 1U);
  BOOST_TEST(std::get<Uniform>(study.parameters.uncertain.at(0).marginal).max == 0.2);
  BOOST_TEST(std::get<Normal>(study.parameters.uncertain.at(1).marginal).sd == 3);
  BOOST_TEST((study.parameters.correlation == Matrix{{1, -0.4}, {-0.4, 1}}));
}

BOOST_AUTO_TEST_CASE(lag_and_bioavailability_belong_to_the_absorbed_doses) {
  const Study study = read({{"parameters.F", "0.7"},
                            {"parameters.lag", "{median=0.5, cv=20}"},
                            {"dose.2", "{amt=50, time=3, rate=25, ii=8, addl=2, ss=true, cmt=2}"}});
  const pk::Dose& absorbed = study.model.doses.at(0);
  BOOST_TEST((absorbed.into == pk::Compartment::depot && !absorbed.lag.is_known()));
  BOOST_TEST(absorbed.bioavailability.value == 0.7);
  const pk::Dose& direct = study.model.doses.at(1);
  BOOST_TEST((direct.into == pk::Compartment::central && direct.lag.is_known()));
  BOOST_TEST(direct.bioavailability.value == 1);
  BOOST_TEST((direct.time == 3 && direct.rate == 25 && direct.interval == 8));
  BOOST_TEST((direct.additional == 2 && direct.steady_state));
}

BOOST_AUTO_TEST_CASE(zero_order_absorption_is_an_infusion) {
  const Study study =
      read({{"model.absorption", "zero-order"}, {"parameters.ka", ""}, {"parameters.D1", "2"}});
  BOOST_TEST((study.model.doses.at(0).into == pk::Compartment::central));
  BOOST_TEST(study.model.doses.at(0).duration.value().value == 2);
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
  check_refusal({{"parameters.Ka", "2"}}, "did you mean ka?");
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
  BOOST_CHECK_NO_THROW(read({proportional, {"design.window", "[0.1, 24]"}}, Use::search));
  BOOST_CHECK_NO_THROW(
      read({proportional, {"model.absorption", "none"}, {"parameters.ka", ""}}, Use::search));
  check_refusal({proportional}, "design.window = [0, 24]: the concentration can be", Use::search);
  check_refusal({proportional, {"design.times", "[0]"}}, "exactly zero at time 0");
  check_refusal({proportional, {"parameters.lag", "{min=0, max=2}"}}, "exactly zero at time 1");
  check_refusal({{"error", "{log_sd=0.1}"}, {"dose.time", "1"}}, "exactly zero at time 1");
}

BOOST_AUTO_TEST_CASE(unsupported_keys_are_never_ignored) {
  for (const char* key : {"error.lloq", "goal.focus", "design.min_gap", "design.fixed",
                          "design.allowed", "design.bounds", "design.grid", "model.observe"}) {
    check_refusal({{key, "1"}}, std::string(key) + " = 1: is not supported");
  }
}

BOOST_AUTO_TEST_CASE(overrides_reach_into_lists) {
  BOOST_TEST(read({{"dose.amt", "5"}}).model.doses.at(0).amount.value == 5);
  BOOST_TEST(read({{"design.times[2]", "9"}}).design.times.at(1) == 9);
  check_refusal({{"dose.2.amt", "5"}, {"dose.amt", "5"}}, "choose one by its number");
  check_refusal({{"dose.amt.x", "5"}}, "is not a table");
  check_refusal({{"design..times", "5"}}, "must have the form");
  check_refusal({{"design.times", "[1,"}}, "not valid TOML");
  check_refusal({{"design.tims", ""}}, "no such key");
}

BOOST_AUTO_TEST_SUITE_END()
