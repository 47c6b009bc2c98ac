// Equations from text to numbers. The truth is the same formula in C++, the built-in closed forms,
// and finite differences.
#include <cmath>
#include <random>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "equations/compile.hpp"
#include "lindley/check_derivatives.hpp"
#include "lindley/error.hpp"
#include "lindley/evaluate.hpp"
#include "protocol/problem.hpp"
#include "read/read.hpp"

BOOST_AUTO_TEST_SUITE(equations_test)

using namespace lindley;
using study_impl::Override;
using Changes = std::vector<Override>;

Response formula(const std::string& text) {
  const auto refuse = [](const std::string& rule) { throw InputError(rule); };
  return equations::compile_formula(
      equations::resolve({.observe = {"", text, refuse}, .uncertain = {"a", "b"}}), 1);
}

double value_at(const std::string& text, double a, double b, double t) {
  std::vector<Row> parameters(2);
  parameters[0].lanes.fill(a);
  parameters[1].lanes.fill(b);
  std::vector<Row> mean(1);
  formula(text)->evaluator()->evaluate({16, parameters, {&t, 1}, mean, {}, {}, {}});
  return mean[0][0];
}

BOOST_AUTO_TEST_CASE(operators_bind_as_in_print, *boost::unit_test::tolerance(1e-14)) {
  for (const auto& [text, expected] : {std::pair("a - b - t", -6.0),
                                       {"a / b / t", 2.0 / 15},
                                       {"a + b * t", 17},
                                       {"-a^2", -4},
                                       {"a^b^2", 512},
                                       {"a ** -1", 0.5},
                                       {"a**b*t", 40},
                                       {"(-a)^3", -8},
                                       {"a*-b", -6},
                                       {"+a - -b", 5},
                                       {" 1.5e1 +\n.5 + 2. ", 17.5},
                                       {"min (a, max(b, t))", 2},
                                       {"pow(4, 0.5) * 2^1.5", 4 * std::sqrt(2)},
                                       {"t", 5},
                                       {"a", 2}}) {
    BOOST_TEST_INFO_SCOPE(text);
    BOOST_TEST(value_at(text, 2, 3, 5) == expected);
  }
}

struct RandomExpression {
  std::string text;
  double value;
};

/// Every operation, on operands for which it is smooth and defined.
RandomExpression random_expression(std::mt19937_64& random, int depth, double a, double b,
                                   double t) {
  if (depth == 0) {
    return std::vector<RandomExpression>{
        {"a", a}, {"b", b}, {"t", t}, {"1", 1}, {"2.5", 2.5}}[random() % 5];
  }
  const auto [p, x] = random_expression(random, depth - 1, a, b, t);
  const auto [q, y] = random_expression(random, static_cast<int>(random() % depth), a, b, t);
  const std::string positive = "(1+" + p + "^2)";
  const double z = 1 + x * x;
  const std::vector<RandomExpression> options{
      {p + "+" + q, x + y},
      {p + "-" + q, x - y},
      {p + "*" + q, x * y},
      {q + "/" + positive, y / z},
      {"-" + p, -x},
      {"exp(sin(" + p + "))", std::exp(std::sin(x))},
      {"log" + positive, std::log(z)},
      {"sqrt" + positive, std::sqrt(z)},
      {positive + "^cos(" + q + ")", std::pow(z, std::cos(y))},
      {positive + "**-2", 1 / (z * z)},
      {"abs(" + p + "-0.1)", std::abs(x - 0.1)},
      {"tanh(" + p + ")", std::tanh(x)},
      {"min(" + p + "," + q + ")", std::min(x, y)},
      {"max(" + p + "," + q + ")", std::max(x, y)}};
  const RandomExpression& chosen = options[random() % options.size()];
  return {"(" + chosen.text + ")", chosen.value};
}

BOOST_AUTO_TEST_CASE(random_expressions_have_the_right_values_and_derivatives) {
  std::mt19937_64 random(11);
  const Prior prior({{"a", Normal{0.7, 0.2}}, {"b", LogNormal{1.3, 0.2}}});
  for (int trial = 0; trial < 300; ++trial) {
    const auto [inner, value] = random_expression(random, 4, 0.7, 1.3, 0.4);
    // The added term gives every derivative a size against which rounding is small.
    const std::string text = inner + " + exp(a + b + t)";
    BOOST_TEST_INFO_SCOPE(text);
    BOOST_TEST(std::abs(value_at(text, 0.7, 1.3, 0.4) - value - std::exp(2.4)) <
               1e-11 * (1 + std::abs(value)));
    BOOST_TEST(
        check_derivatives({prior, formula(text), MixedNoise{1, 0}}, std::vector{0.4}).passed());
  }
}

study_impl::Protocol study(const std::string& name, const Changes& changes = {}) {
  return study_impl::read_study(LINDLEY_STUDIES "/" + name + ".toml", study_impl::Use::evaluation,
                                changes);
}

/// On common random numbers two forms of one model differ by far less than their standard errors.
void check_same(const study_impl::Protocol& built_in, const study_impl::Protocol& written,
                double tolerance) {
  const auto run = [](const study_impl::Protocol& one) {
    const Method method{.sampling = Sampling::independent, .proposal = RobustProposal{3, 6, 0.05}};
    return evaluate(study_impl::problem_of(one), study_impl::design_of(one, one.design.times),
                    {.method = method, .gradient = true, .samples = 1000});
  };
  constexpr double solver_error = 1e-7;  // for a flat curve, whose gradient is exactly 0 +- 0
  const Evaluation expected = run(built_in);
  const Evaluation actual = run(written);
  BOOST_TEST(std::abs(actual.eig - expected.eig) < tolerance * expected.eig_se);
  for (std::size_t i = 0; i < expected.gradient.size(); ++i) {
    BOOST_TEST(std::abs(actual.gradient.at(i) - expected.gradient[i]) <
               tolerance * expected.gradient_se[i] + solver_error);
  }
}

const Override ryan_as_rates{
    "model", R"({observe = "x / V", rates = {g = "-ka * g", x = "ka * g - ke * x"}})"};

BOOST_AUTO_TEST_CASE(the_ryan_model_as_a_formula_and_as_rates_is_the_built_in) {
  const Override as_formula{
      "model", "{observe = '400 * ka / (V * (ka - ke)) * (exp(-ke * t) - exp(-ka * t))'}"};
  for (const Changes& common : {Changes{}, Changes{{"error.lloq", "5"}, {"goal.focus", "['ke']"}},
                                Changes{{"error", "{log_sd = 0.2}"}}}) {
    const auto with = [&](Changes more) {
      more.insert(more.end(), common.begin(), common.end());
      return study("ryan", more);
    };
    check_same(with({}), with({as_formula, {"dose", ""}}), 1e-3);
    check_same(with({}), with({ryan_as_rates, {"dose.cmt", "g"}}), 0.05);
  }
}

const std::string two_compartments =
    "{observe = 'c', define = {flow = 'Q * (c - deep / V2)', c = 'main / V1'}, "
    "rates = {main = '-CL * c - flow', deep = 'flow'}}";

BOOST_AUTO_TEST_CASE(steady_state_infusions_and_dose_variables_match_the_built_in) {
  const Changes ranges{{"dose.amt", "{min = 500, max = 1500}"},
                       {"dose.dur", "{min = 0.5, max = 1.5}"}};
  Changes written = ranges;
  written.push_back({"model", two_compartments});
  written.push_back({"dose.cmt", "1"});
  check_same(study("infusion-steady-state", ranges), study("infusion-steady-state", written), 0.05);
}

BOOST_AUTO_TEST_CASE(states_keep_their_accuracy_whatever_their_size) {
  // A huge bystander, a tiny dose, and a last sample 20 orders of magnitude below the peak.
  const Changes common{
      {"parameters", "{ke = {median = 1, omega = 0.1}, V = {median = 1, omega = 0.3}}"},
      {"error", "{log_sd = 0.2}"},
      {"design", "{window = [0, 50], times = [1, 50]}"},
      {"dose.amt", "1e-6"}};
  Changes built_in = common;
  built_in.push_back({"model.absorption", "none"});
  Changes written = common;
  written.push_back({"model",
                     "{observe = 'x / V', rates = {x = '-ke * x', cells = '0'}, initial = {cells = "
                     "1e12}, tolerance = 1e-7}"});
  written.push_back({"dose.cmt", "x"});
  check_same(study("ryan", built_in), study("ryan", written), 0.5);
}

BOOST_AUTO_TEST_CASE(an_infusion_may_end_just_as_its_interval_does) {
  for (const char* time : {"10", "0"}) {
    const Changes dose{
        {"dose.time", time},
        {"dose.dur", time[0] == '0' ? "{min = 11, max = 13}" : "{min = 1, max = 3}"}};
    Changes written = dose;
    written.push_back({"model", two_compartments});
    written.push_back({"dose.cmt", "1"});
    check_same(study("infusion-steady-state", dose), study("infusion-steady-state", written), 0.05);
  }
}

BOOST_AUTO_TEST_CASE(a_state_may_leave_zero_late_and_slowly) {
  const study_impl::Protocol late = study("transit", {{"dose.time", "8"},
                                                      {"dose.dur", "1"},
                                                      {"model.rates.slow", "'central^6'"},
                                                      {"design.times", "[9, 10, 12, 16, 32]"},
                                                      {"design.window", "[0, 32]"}});
  check_same(study("transit", {{"dose.dur", "1"}}), late, 0.05);
}

BOOST_AUTO_TEST_CASE(slopes_at_a_kink_and_at_a_root_of_zero) {
  const auto slope_at = [](const std::string& text, double t) {
    std::vector<Row> rows(4);
    rows[0].lanes.fill(0.5);
    const Rows all = rows;
    formula(text)->evaluator()->evaluate(
        {16, all.first(2), {&t, 1}, all.subspan(2, 1), all.last(1), {}, {}});
    return rows[3][0];
  };
  BOOST_TEST(slope_at("max(0, t - 2) + 2 * min(2, t) + 4 * abs(2 - t)", 2) == 5);
  BOOST_TEST((slope_at("t^a", 0) > 1e9 && std::isfinite(slope_at("t^a", 0))));
}

BOOST_AUTO_TEST_CASE(the_shipped_equations_have_the_right_derivatives) {
  for (const char* name : {"saturable", "transit", "indirect-response"}) {
    const study_impl::Protocol one =
        study(name, {{"model.tolerance", "1e-12"}, {"design.times", "[1.5, 9, 22]"}});
    BOOST_TEST(check_derivatives(study_impl::problem_of(one), one.design.times, {.tolerance = 1e-4})
                   .passed(),
               name);
  }
  const study_impl::Protocol emax = study("emax");
  BOOST_TEST(check_derivatives(study_impl::problem_of(emax),
                               std::vector{1.0, 10.0, 20.0, 50.0, 100.0, 200.0})
                 .passed());
}

void check_error(const Changes& changes, const std::string& expected) {
  std::string message = "no error";
  try {
    const study_impl::Protocol broken = study("saturable", changes);
    evaluate(study_impl::problem_of(broken), broken.design.times, {.samples = 100});
  } catch (const std::exception& error) {
    message = error.what();
  }
  BOOST_TEST(message.find(expected) != std::string::npos,
             "expected '" << expected << "', got '" << message << "'");
}

BOOST_AUTO_TEST_CASE(errors_point_at_their_place) {
  check_error({{"model.define.C", "'centrl / V'"}},
              "at character 1, nothing is called centrl; did you mean central?");
  check_error({{"model.observe", "'C * expo(t)'"}},
              "at character 5, there is no function expo; did you mean exp?");
  check_error({{"model.define.C", "'central / W'"}, {"model.define.W", "'V * C'"}},
              "cycle: C -> W -> C");
  check_error({{"dose.cmt", "gutt"}}, "no such state in [model.rates]; did you mean gut?");
  check_error({{"dose.cmt", ""}}, "needs cmt");
  check_error({{"model.observe", "'C * (1 + '"}},
              "it ends where a number, a name or ( should follow");
  check_error({{"model.observe", "'2 C'"}},
              "at character 3, expected an operator\n    2 C\n      ^");
  check_error({{"model.observe", "'min(C)'"}}, "min takes two arguments");
  check_error({{"model.observe", "'" + std::string(101, '(') + "C'"}}, "nested more than 100 deep");
  check_error({{"model.observe", "'C" + std::string(10000, ' ') + "'"}}, "longer than 10000");
  check_error({{"model.initial.gut", "'t'"}}, "not on t or a state");
  check_error({{"model.define.V", "'1'"}}, "V is already a parameter");
  check_error({{"dose.ss", "true"}, {"model.rates.gut", "'-ka * gut * (2 + sin(t))'"}},
              "do not depend on t");
  check_error({{"dose.ss", "true"}, {"dose.amt", "4000"}, {"model.tolerance", "0.01"}},
              "no steady state");
  check_error({{"parameters.F", "0.5"}}, "is not used by the equations");
  check_error({{"dose", ""}}, "nothing ever happens");
  check_error({{"model.compartments", "1"}}, "compartments");
  check_error({{"error", "{proportional_sd = 0.1}"}, {"design.times", "[0, 1]"}},
              "exactly zero at time 0");

  check_error({{"model.define.C", "'-central^2 / V'"},
               {"model.rates.central", "'ka * gut - Vmax * C / Km'"}},
              "blows up");
  check_error({{"parameters.ka", "1e7"}}, "saturable.toml:1");
  check_error({{"parameters.ka", "1e7"}}, "too stiff");
}

BOOST_AUTO_TEST_SUITE_END()
