// Equations that mislead a step-size control. The truth is a closed form, a quadrature, or another
// solver's result.
#include <cmath>
#include <numbers>
#include <string>

#include <boost/test/unit_test.hpp>

#include "answers/answers.hpp"
#include "protocol/problem.hpp"
#include "read/read.hpp"

BOOST_AUTO_TEST_SUITE(solver_test)

using namespace lindley;

study_impl::Protocol study_of(const std::string& text) {
  return study_impl::read_study(study_impl::parse_document(text, "study"),
                                study_impl::Use::evaluation);
}

/// By the coarsest solve, which a run uses first, and as `check` prints them.
void check_curve(const study_impl::Protocol& study, const std::vector<double>& exact) {
  const std::vector<double> medians =
      Prior(study.parameters.uncertain)
          .values_at(std::vector<double>(study.parameters.uncertain.size()));
  std::vector<Row> parameters(medians.size());
  for (std::size_t i = 0; i < medians.size(); ++i) parameters[i].lanes.fill(medians[i]);
  std::vector<Row> means(exact.size());
  const Response coarse = study_impl::response_of(study, exact.size())->solved_to({});
  coarse->evaluator()->evaluate({16, parameters, study.design.times, means, {}, {}, {}});
  const study_impl::Inspection shown = study_impl::inspect(study);
  BOOST_TEST(shown.doubts.empty());
  for (std::size_t j = 0; j < exact.size(); ++j) {
    BOOST_TEST(means[j][0] == exact[j], boost::test_tools::tolerance(5e-3));
    BOOST_TEST(shown.curve[j].typical == exact[j], boost::test_tools::tolerance(2e-5));
  }
}

void check_eig(const study_impl::Protocol& study, double truth, double accuracy,
               double tolerance = 2e-3) {
  const Evaluation result =
      evaluate(study_impl::problem_of(study), study.design.times, {.tolerance = tolerance});
  BOOST_TEST(std::abs(result.eig - truth) <= 4 * result.eig_se + accuracy,
             result.eig << " +- " << result.eig_se << " is not " << truth);
  BOOST_TEST(result.eig_se <= tolerance);
}

BOOST_AUTO_TEST_CASE(no_term_in_the_time_is_too_brief) {
  const double root_pi = std::sqrt(std::numbers::pi);
  // Each input, and its integral from 0 to 96. T is uncertain around 30.
  const std::vector<std::pair<std::string, double>> inputs{
      {"1e5 * exp(-((t - T) / 1e-5)^2)", root_pi},
      {"1e3 * exp(-((clock - 30) * 1e3)^2)", root_pi},
      {"100 * exp(-1e4 * (t * t - 60 * t + 900))", root_pi},
      {"1e9 * (t - T)^2 * exp(-((t - T) * 1e3)^2)", root_pi / 2},
      {"1e3 / max(t, 1) * exp(-(1e3 * log(t / 30))^2)", root_pi},
      {"1e6 * max(0, t - T) * exp(-1e3 * max(0, t - T))", 1},
      {"1e6 * t * exp(-1e3 * t)", 1},
      {"1e12 * exp(-1e12 * t)", 1},
      {"1e24 * t * exp(-1e12 * t)", 1},
      {"0.5 / sqrt(t + 1e-20)", std::sqrt(96)},
      {"1e3 * max(0, 1 - abs(t - T) * 1e3)", 1},
      {"100 * (tanh(1e4 * (t - T)) - tanh(1e4 * (t - T - 0.01)))", 2},
      {"100 * (min(1, max(0, 1e6 * (t - 30))) - min(1, max(0, 1e6 * (t - 30.01))))", 1},
      {"100 / (1 + exp(min(500, -1e4 * (t - 30)))) / (1 + exp(min(500, 1e4 * (t - 30.01))))", 1},
      {"1e4 / (1 + (1e4 * (t - T))^4)", std::numbers::pi / std::numbers::sqrt2},
      {"1e4 * exp(-(1e4 * cos(t / 10))^2)", 3 * 10 * root_pi}};
  for (const auto& [input, integral] : inputs) {
    BOOST_TEST_INFO_SCOPE(input);
    for (const int start : {0, 1}) {
      check_curve(study_of("model = {observe = 'A + 0 * T', initial = {A = " +
                           std::to_string(start) + "}, rates = {A = '" + input +
                           "', clock = 1}}\n"
                           "parameters = {T = {median = 30, cv = 5}}\n"
                           "error = {additive_sd = 0.1}\n"
                           "design = {window = [0, 96], times = [96]}"),
                  {start + integral});
    }
  }
}

BOOST_AUTO_TEST_CASE(a_brief_term_that_a_state_sets_off_is_found_by_the_check) {
  // For 0.12 h, as B passes 2, A gains a in all.
  const study_impl::Protocol study = study_of(R"toml(
    parameters = {a = {mean = 3, sd = 1}}
    error = {additive_sd = 1}
    design = {window = [0, 60], times = [60]}
    [model]
    observe = "A"
    initial = {B = 10}
    rates = {A = "a * 0.05 * B * max(0, 1 - abs(B - 2) / 0.006) / 0.006", B = "-0.05 * B"})toml");
  BOOST_TEST(study_impl::inspect(study).curve[0].typical == 3, boost::test_tools::tolerance(1e-4));
  check_eig(study, std::log(2) / 2, 0, 1e-2);
}

BOOST_AUTO_TEST_CASE(a_state_may_leave_zero_at_a_kink_whose_time_is_uncertain) {
  check_eig(study_of(R"toml(
    model = {observe = "A", rates = {A = "a * 1e3 * max(0, 1 - abs(t - T) * 1e3)"}}
    parameters = {a = {mean = 3, sd = 1}, T = {median = 30, cv = 5}}
    error = {additive_sd = 1}
    design = {window = [0, 96], times = [96]})toml"),
            std::log(2) / 2, 0, 1e-2);
}

BOOST_AUTO_TEST_CASE(a_sample_just_after_an_uncertain_lag_is_verified) {
  const auto rated = [](const std::string& model) {
    const study_impl::Protocol study = study_of("model = " + model + R"toml(
      parameters = {a = {median = 1, omega = 0.3}, T = {min = 1, max = 2}}
      error = {log_sd = 0.1}
      design = {window = [2.01, 24], times = [2.01, 4, 12]})toml");
    return evaluate(study_impl::problem_of(study), study.design.times, {.samples = 500});
  };
  const Evaluation solved = rated("{observe = 'y', rates = {x = 'a * max(0, t - T)', y = 'x'}}");
  const Evaluation exact = rated("{observe = 'a * (t - T)^3 / 6'}");
  BOOST_TEST(std::abs(solved.eig - exact.eig) < 0.1 * exact.eig_se);  // on common random numbers
  BOOST_TEST(solved.warnings.size() == exact.warnings.size());
}

BOOST_AUTO_TEST_CASE(a_late_release_counts) {
  const study_impl::Protocol study = study_of(R"toml(
    model = {observe = "A / V", rates = {A = "500 * exp(-((t - 30) / 0.1)^2) - k * A"}}
    parameters = {k = {median = 0.02, omega2 = 0.09}, V = {median = 20, omega2 = 0.05}}
    dose = [{amt = 100}]
    error = {additive_sd = 0.3}
    design = {window = [0, 96], times = [1, 48, 96]})toml");
  const auto exact = [](double time) {
    const double released = time > 30 ? 50 * std::sqrt(std::numbers::pi) * std::exp(0.6 + 1e-6) : 0;
    return (100 + released) * std::exp(-0.02 * time) / 20;
  };
  check_curve(study, {exact(1), exact(48), exact(96)});
  check_eig(study, 2.862, 1e-3);  // by brute force on the closed form
}

BOOST_AUTO_TEST_CASE(the_logarithm_of_a_concentration_stays_finite_and_right) {
  const study_impl::Protocol study = study_of(R"toml(
    model = {observe = "log(A / V)", rates = {gut = "-ka * gut", A = "ka * gut - CL / V * A"}}
    parameters = {CL = {median = 20, omega2 = 0.09}, V = {median = 40, omega2 = 0.05}, ka = 2}
    dose = [{amt = 1000, cmt = "gut"}]
    error = {additive_sd = 0.1}
    design = {window = [0, 48], times = [1, 12, 24]})toml");
  const auto exact = [](double time) {
    return std::log(25 * 2 / 1.5 * (std::exp(-0.5 * time) - std::exp(-2 * time)));
  };
  check_curve(study, {exact(1), exact(12), exact(24)});
  check_eig(study, 4.647, 1e-3);  // by quadrature on the closed form
}

BOOST_AUTO_TEST_CASE(a_state_that_nearly_dies_out_and_comes_back_is_followed_all_the_way) {
  // The observation shows nothing of the cells while they are few: at t = 10, e^-30 of their start.
  const study_impl::Protocol study = study_of(R"toml(
    model = {observe = "1 + x", initial = {x = "x0"}, rates = {x = "0.6 * (t - 10) * x"}}
    parameters = {x0 = {mean = 10, sd = 1}}
    error = {additive_sd = 1}
    design = {window = [0, 20], times = [20]})toml");
  BOOST_TEST(study_impl::inspect(study).curve[0].typical == 11, boost::test_tools::tolerance(2e-5));
  check_eig(study, std::log(2) / 2, 0);
}

BOOST_AUTO_TEST_CASE(a_root_of_an_amount_is_defined_as_the_amount_leaves_zero_and_returns_to_it) {
  // x = (1 - k t / 2)^2 until it is gone. z = t^6 / 720 at the end of a chain, and y = its root's
  // integral.
  const study_impl::Protocol study = study_of(R"toml(
    [model]
    observe = "y + sqrt(x)"
    initial = {x = 1}
    rates = {x = "-k * sqrt(x)", a = 1, b = "a", c = "b", d = "c", e = "d", z = "e", y = "sqrt(z)"}
    [parameters]
    k = {median = 1, cv = 10}
    [error]
    additive_sd = 0.1
    [design]
    window = [0, 10]
    times = [1, 10])toml");
  const double scale = 1 / (4 * std::sqrt(720));
  check_curve(study, {0.5 + scale, 1e4 * scale});
}

BOOST_AUTO_TEST_CASE(what_a_strong_inhibition_leaves_is_not_lost_to_rounding) {
  const study_impl::Protocol study = study_of(R"toml(
    [model]
    observe = "log(W)"
    initial = {W = 1}
    rates = {C = "-0.1 * C", W = "5 * (1 - C^n / (C^n + 1) - W)"}
    [parameters]
    n = {median = 14, cv = 10}
    [[dose]]
    amt = 100
    cmt = "C"
    [error]
    additive_sd = 0.2
    [design]
    window = [0, 20]
    times = [16])toml");
  // Long after the start, W follows C^-n, which grows at the rate 1.4.
  check_curve(study, {-14 * std::log(100) + 1.4 * 16 + std::log(5 / 6.4)});
}

BOOST_AUTO_TEST_CASE(a_model_may_break_down_only_where_the_prior_has_no_weight) {
  const auto undefined_beyond = [](const std::string& limit) {
    return study_of("model = {observe = 'a + min(0, sqrt(" + limit +
                    " - a))'}\n"
                    "parameters = {a = {mean = 0, sd = 1}}\n"
                    "error = {additive_sd = 1}\n"
                    "design = {window = [0, 1], times = [1]}");
  };
  check_eig(undefined_beyond("6"), std::log(2) / 2, 0, 1e-4);
  BOOST_CHECK_THROW(check_eig(undefined_beyond("4"), 0, 0), ModelError);
}

BOOST_AUTO_TEST_CASE(hepatitis_c_under_interferon_has_its_curve_and_an_eig) {
  const study_impl::Protocol study = study_of(R"toml(
    [model]
    observe = "log(W) / log(10)"
    define = {C = "A / V"}
    [model.rates]
    sc = "-ka * sc"
    A = "ka * sc - ke * A"
    U = "s - U * (b * W + d)"
    I = "b * U * W - delta * I"
    W = "p * (1 - C^n / (C^n + EC50^n)) * I - c * W"
    [model.initial]
    U = "c * delta / (p * b)"
    I = "(s * b * p - d * c * delta) / (p * delta * b)"
    W = "(s * b * p - d * c * delta) / (c * delta * b)"
    [parameters]
    p = 100
    d = 0.001
    b = 1e-7
    s = 20000
    ka = 0.8
    ke = 0.15
    V = 100
    EC50 = 0.12
    n = {median = 2, omega2 = 0.25}
    delta = {median = 0.2, omega2 = 0.25}
    c = 7
    [[dose]]
    amt = 180
    dur = 1
    ii = 7
    addl = 3
    cmt = "sc"
    [error]
    additive_sd = 0.2
    [design]
    window = [0, 28]
    times = [1, 7, 28])toml");
  check_curve(study, {5.14808352, 3.92207860, 1.77653683});  // by SciPy's Radau at 1e-11
  check_eig(study, 3.022, 3e-3, 1e-2);                       // by quadrature on its solutions
}

BOOST_AUTO_TEST_SUITE_END()
