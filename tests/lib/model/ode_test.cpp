// The solver against closed forms.
#include "lindley/adapt/ode.hpp"

#include <cmath>
#include <random>

#include "lindley/check_derivatives.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"

BOOST_AUTO_TEST_SUITE(ode_test)

using namespace lindley;
using namespace problems;

constexpr auto empty = [](auto /*parameters*/, auto /*state*/) {};

/// A depot and a central compartment, with parameters ka, ke and V.
OdeSystem absorption() {
  return ode_system<3>(
      {.states = 2}, empty,
      [](auto /*time*/, auto amount, auto theta, auto rate) {
        rate[0] = -theta[0] * amount[0];
        rate[1] = theta[0] * amount[0] - theta[1] * amount[1];
      },
      [](auto /*time*/, auto amount, auto theta) { return amount[1] / theta[2]; });
}

/// dx/dt = a x^2 - b x / (c + x), from x = 1, observed as x + t.
OdeSystem nonlinear() {
  return ode_system<3>(
      {.states = 1}, [](auto /*parameters*/, auto x) { x[0] = 1; },
      [](auto /*time*/, auto x, auto theta, auto rate) {
        rate[0] = theta[0] * x[0] * x[0] - theta[1] * x[0] / (theta[2] + x[0]);
      },
      [](auto time, auto x, auto /*parameters*/) { return x[0] + time; });
}

Design means(const Response& response, const Design& parameters, const Design& design) {
  std::vector<Row> theta(parameters.size());
  for (std::size_t i = 0; i < theta.size(); ++i) theta[i].lanes.fill(parameters[i]);
  std::vector<Row> mean(response->shape().observations);
  response->evaluator()->evaluate({16, theta, design, mean, {}, {}, {}});
  Design values;
  for (const Row& row : mean) values.push_back(row[0]);
  return values;
}

/// One dose into the depot, or an infusion into the central compartment, by superposition.
double closed_form(const Design& theta, const OdeDose& dose, double time) {
  const double ka = theta[0];
  const double ke = theta[1];
  double total = 0;
  for (int k = dose.steady_state ? -3000 : 0; k <= static_cast<int>(dose.additional); ++k) {
    const double elapsed = time - dose.time - k * dose.interval;
    if (elapsed < 0) continue;
    if (dose.duration) {
      const double infused = std::min(elapsed, dose.duration->value);
      total += -std::expm1(-ke * infused) * std::exp(-ke * (elapsed - infused)) / ke /
               dose.duration->value;
    } else {
      total += ka / (ka - ke) * (std::exp(-ke * elapsed) - std::exp(-ka * elapsed));
    }
  }
  return dose.amount.value * total / theta[2];
}

BOOST_AUTO_TEST_CASE(random_regimens_match_superposition) {
  std::mt19937_64 random(7);
  const auto uniform = [&](double from, double to) {
    return std::uniform_real_distribution(from, to)(random);
  };
  for (int trial = 0; trial < 60; ++trial) {
    const Design theta{uniform(0.8, 3), std::exp(uniform(-6, -1)), uniform(5, 50)};
    const double interval = uniform(4, 24);
    OdeSettings settings{.observations = 6, .tolerance = 1e-9};
    for (int d = 0; d < 3; ++d) {
      OdeDose dose{.amount = {uniform(10, 100)},
                   .time = d == 0 ? 0 : uniform(0, 30),
                   .interval = interval,
                   .additional = random() % 4,
                   .steady_state = random() % 4 == 0};
      if (random() % 2 == 0) {
        dose.state = 1;
        dose.duration = {uniform(0.1, 1.5 * interval)};
      }
      settings.doses.push_back(dose);
    }
    const Design times{uniform(0, 90), 0, interval, uniform(0, 90), uniform(0, 9), interval};
    const Design solved = means(ode_response(absorption(), settings), theta, times);
    for (std::size_t j = 0; j < times.size(); ++j) {
      double exact = 0;
      for (const OdeDose& dose : settings.doses) exact += closed_form(theta, dose, times[j]);
      BOOST_TEST(std::abs(solved[j] - exact) < 1e-6 * (exact + 0.01),
                 "trial " << trial << ": " << solved[j] << " for " << exact);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_error_follows_the_tolerance) {
  // With a = 0, c log x + x = 1 - b t.
  for (const double tolerance : {1e-4, 1e-7, 1e-10}) {
    const Design times{0.3, 1, 2.5};
    const Design solved =
        means(ode_response(nonlinear(), {.observations = 3, .tolerance = tolerance}), {0, 0.6, 0.2},
              times);
    for (std::size_t j = 0; j < times.size(); ++j) {
      const double x = solved[j] - times[j];
      BOOST_TEST(std::abs(0.2 * std::log(x) + x - (1 - 0.6 * times[j])) < 10 * tolerance);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_sample_at_a_dose_is_taken_after_it) {
  const OdeDose bolus{.state = 1, .amount = {1}, .interval = 0.1, .additional = 9};
  const Design solved = means(ode_response(absorption(), {.observations = 3, .doses = {bolus}}),
                              {1, 0, 1}, {0, 0.3, 0.299});
  BOOST_TEST(solved == (Design{1, 4, 3}), boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(all_derivatives_match_finite_differences) {
  const Prior prior = oral_dose().prior();
  const std::vector<OdeDose> doses{
      {.amount = {.shared_coordinate = 0}, .interval = 12, .additional = 1, .steady_state = true},
      {.state = 1, .amount = {50}, .time = 1, .duration = OdeDose::Number{.shared_coordinate = 1}},
      {.state = 1, .amount = {.shared_coordinate = 0}, .time = 6, .rate = 70}};
  const Problem dosed(prior, ode_response(absorption(), {4, 2, doses, 1e-12}), MixedNoise{1, 0});
  const Problem saturating(
      Prior({{"a", Uniform{0, 0.1}}, {"b", LogNormal{0.6, 0.2}}, {"c", LogNormal{0.5, 0.2}}}),
      ode_response(nonlinear(), {.observations = 2, .tolerance = 1e-12}), MixedNoise{1, 0});
  for (const auto& [problem, design] :
       {std::pair(dosed, Design{2, 20, 7, 4, 100, 2.5}), std::pair(saturating, Design{2, 0.5})}) {
    const DerivativeCheck check = check_derivatives(problem, design, {.tolerance = 1e-4});
    BOOST_TEST(check.checked > 0U);
    for (const auto& mismatch : check.mismatches) {
      BOOST_ERROR(mismatch.derivative << " is " << mismatch.reported << ", not "
                                      << mismatch.finite_difference);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_steady_state_that_takes_thousands_of_doses_is_reached_with_its_derivatives) {
  const OdeDose daily{.amount = {100}, .interval = 24, .steady_state = true};
  const Design theta{1, 1e-4, 20};
  std::vector<Row> parameters(3);
  for (std::size_t i = 0; i < 3; ++i) parameters[i].lanes.fill(theta[i]);
  std::vector<Row> mean(1);
  std::vector<Row> jacobian(3);
  const Response response = ode_response(absorption(), {.observations = 1, .doses = {daily}});
  response->evaluator()->evaluate({16, parameters, Design{12}, mean, {}, jacobian, {}});
  // So slow a drug barely moves from its mean level, dose rate / clearance.
  const double level = 100 / 24.0 / (theta[1] * theta[2]);
  BOOST_TEST(mean[0][0] == level, boost::test_tools::tolerance(3e-4));
  BOOST_TEST(jacobian[1][0] == -level / theta[1], boost::test_tools::tolerance(3e-3));
}

BOOST_AUTO_TEST_CASE(the_ryan_model_as_a_system_has_its_eig_and_gradient) {
  const Problem problem(
      oral_dose().prior(),
      ode_response(absorption(), {.observations = 15, .doses = {{.amount = {400}}}}), Oral{}.noise);
  const Evaluation result = evaluate(problem, hourly(), {.gradient = true});
  checks::agrees(result.eig, result.eig_se, hourly_eig, 1e-3, hourly_eig_accuracy);
  for (std::size_t i = 0; i < 15; ++i) {
    checks::agrees(result.gradient[i], result.gradient_se[i], hourly_gradient()[i], 1e-3,
                   hourly_gradient_accuracy);
  }
}

BOOST_AUTO_TEST_CASE(the_logarithm_of_a_state_is_right_far_below_its_peak) {
  // Infected cells and virus, under a drug that stops 99.9% of its production.
  const OdeSystem viral_load = ode_system<1>(
      {.states = 2}, [](auto /*parameters*/, auto x) { x[0] = x[1] = 1e6; },
      [](auto /*time*/, auto x, auto theta, auto rate) {
        rate[0] = -theta[0] * x[0];
        rate[1] = 7 * (0.001 * x[0] - x[1]);
      },
      [](auto /*time*/, auto x, auto /*parameters*/) { return log(x[1]) / std::log(10); });
  const Response response = ode_response(viral_load, {.observations = 4});
  const Design times{0.5, 2, 14, 21};
  const Design solved = means(response, {0.9}, times);
  for (std::size_t j = 0; j < times.size(); ++j) {
    const double fed = 0.007 / (7 - 0.9);
    const double exact = fed * std::exp(-0.9 * times[j]) + (1 - fed) * std::exp(-7 * times[j]);
    BOOST_TEST(std::abs(solved[j] - 6 - std::log10(exact)) < 2e-3);
  }
  // By quadrature on that closed form.
  const Evaluation result =
      evaluate({Prior({{"delta", LogNormal{0.45, 0.1}}}), response, MixedNoise{0.04, 0}}, times);
  checks::agrees(result.eig, result.eig_se, 0.976, 1e-3, 5e-4);
  BOOST_TEST(result.warnings.empty());
}

/// A bolus of 100, and a release of 50 sqrt(pi) around t = 30. The parameters are k and V.
Response late_release(double width, std::vector<double> stops = {}) {
  const OdeSystem system = ode_system<2>(
      {.states = 1}, empty,
      [width](auto time, auto amount, auto theta, auto rate) {
        const auto distance = (time - 30) / width;
        rate[0] = 50 / width * exp(-distance * distance) - theta[0] * amount[0];
      },
      [](auto /*time*/, auto amount, auto theta) { return amount[0] / theta[1]; });
  return ode_response(system,
                      {.observations = 3, .doses = {{.amount = {100}}}, .stops = std::move(stops)});
}

BOOST_AUTO_TEST_CASE(a_brief_term_in_the_time_is_not_stepped_over) {
  const Design times{1, 48, 96};
  const double exact =
      (100 * std::exp(-0.02 * 48) + 50 * std::sqrt(M_PI) * std::exp(-0.02 * 18)) / 20;
  for (const Response& response :
       {late_release(0.1), late_release(0.01), late_release(1e-7, {30})}) {
    BOOST_TEST(means(response, {0.02, 20}, times)[1] == exact, boost::test_tools::tolerance(1e-3));
  }
  // The second is briefer than the first scan's grid. The truth is by brute force on the closed
  // form.
  const Prior prior({{"k", LogNormal{0.02, 0.3}}, {"V", LogNormal{20, std::sqrt(0.05)}}});
  for (const double width : {0.1, 0.002}) {
    const Evaluation result =
        evaluate({prior, late_release(width), MixedNoise{0.09, 0}}, times, {.tolerance = 5e-3});
    checks::agrees(result.eig, result.eig_se, 2.862, 5e-3, 1e-3);
    BOOST_TEST(result.warnings.empty());
  }
}

BOOST_AUTO_TEST_CASE(hopeless_systems_stop_with_the_reason) {
  const auto fails = [](const std::string& words, const Response& response, const Design& medians) {
    const Prior prior({{"a", LogNormal{medians[0], 0.1}},
                       {"b", LogNormal{medians[1], 0.1}},
                       {"c", LogNormal{medians[2], 0.1}}});
    checks::fails_with<ModelError>(words, [&] {
      evaluate({prior, response, MixedNoise{1, 0}}, Design{10});
    });
  };
  fails("x blows up", ode_response(nonlinear(), {.observations = 1, .state_names = {"x"}}),
        {1, 0.01, 1});
  fails("too stiff", ode_response(absorption(), {.observations = 1, .doses = {{.amount = {1}}}}),
        {1e7, 0.1, 1});
  // The doses outrun the saturated elimination.
  const OdeDose flood{.amount = {5}, .interval = 1, .steady_state = true};
  fails("no steady state", ode_response(nonlinear(), {.observations = 1, .doses = {flood}}),
        {1e-30, 1, 1});
  checks::fails_with("doses[0].state is 2", [] {
    ode_response(absorption(), {.observations = 1, .doses = {{.state = 2}}});
  });
}

BOOST_AUTO_TEST_SUITE_END()
