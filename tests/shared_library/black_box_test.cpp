#include "lindley/black_box.hpp"

#include <array>
#include <atomic>
#include <cfenv>
#include <numbers>
#include <thread>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include "lindley/check_derivatives.hpp"
#include "lindley/optimize.hpp"
#include "support/checks.hpp"
#include "support/large_frame.hpp"
#include "support/truth.hpp"

BOOST_AUTO_TEST_SUITE(black_box_test)

using namespace lindley;
using Design = std::vector<double>;
using Numbers = BlackBoxExperiment::Numbers;

const Prior unit_normals({{"a", Normal{}}, {"b", Normal{}}});
const MixedNoise unit_noise{.additive_variance = 1};

/// y_j = dose (a sin x_j + b x_j y_j), with two coordinates of its own and one that is shared.
void plane(const BlackBoxCall& call) {
  const double a = call.parameters[0];
  const double b = call.parameters[1];
  const double dose = call.design.back();
  for (std::size_t j = 0; j < call.mean.size(); ++j) {
    const double x = call.design[2 * j];
    const double y = call.design[2 * j + 1];
    call.mean[j] = dose * (a * std::sin(x) + b * x * y);
    const std::array slopes{dose * (a * std::cos(x) + b * y), dose * b * x, call.mean[j] / dose};
    const std::array jacobian{dose * std::sin(x), dose * x * y};
    if (!call.slopes.empty()) std::ranges::copy(slopes, &call.slopes[3 * j]);
    if (!call.jacobian.empty()) std::ranges::copy(jacobian, &call.jacobian[2 * j]);
  }
}

Problem plane_problem(std::function<void(const BlackBoxCall&)> function,
                      const BlackBoxOptions& options) {
  const ResponseShape shape{2, 2, 2, 1};
  return {unit_normals, black_box_response(unit_normals, shape, std::move(function), options),
          unit_noise};
}

double plane_eig(const Design& d) {
  const Matrix identity{{1, 0}, {0, 1}};
  return truth::linear_gaussian_eig(
      {{d[4] * std::sin(d[0]), d[4] * d[0] * d[1]}, {d[4] * std::sin(d[2]), d[4] * d[2] * d[3]}},
      identity, identity, {});
}

const Design inside{0.5, 1.5, 1.8, 0.3, 1.2};
const Design on_bounds{2, 0, 0.7, 2, 2};

void check_against(const Problem& problem, const Design& design, const auto& eig,
                   std::uint64_t samples, double largest_se, double accuracy = 1e-6) {
  const Evaluation result = evaluate(problem, design, {.gradient = true, .samples = samples});
  checks::agrees(result.eig, result.eig_se, eig(design), largest_se, accuracy);
  for (std::size_t i = 0; i < design.size(); ++i) {
    Design above = design;
    Design below = design;
    above[i] += 1e-4;
    below[i] -= 1e-4;
    checks::agrees(result.gradient[i], result.gradient_se[i], (eig(above) - eig(below)) / 2e-4,
                   largest_se, accuracy);
  }
}

BOOST_AUTO_TEST_CASE(any_mix_of_own_and_differenced_derivatives_gives_the_closed_form) {
  for (const int own : {0, 1, 2, 3}) {
    const BlackBoxOptions options{
        .design_bounds = {{0, 2}}, .has_slopes = own % 2 == 1, .has_jacobian = own >= 2};
    const auto as_promised = [&options](const BlackBoxCall& call) {
      if (!options.has_slopes && !call.slopes.empty()) throw std::logic_error("slopes");
      if (!options.has_jacobian && !call.jacobian.empty()) throw std::logic_error("jacobian");
      plane(call);
    };
    const Problem problem = plane_problem(as_promised, options);
    check_against(problem, inside, plane_eig, 10000, 0.01);
    check_against(problem, on_bounds, plane_eig, 10000, 0.02);
  }
}

/// The slope and the Jacobian that the adapter reports for one observation of one parameter.
std::pair<double, double> derivatives(const Marginal& marginal, double parameter, double x,
                                      const BlackBoxOptions& options, const auto& function) {
  const Response model = black_box_response(
      Prior({{"", marginal}}), {.observations = 1},
      [&](const BlackBoxCall& call) {
        call.mean[0] = function(call.parameters[0], call.design[0]);
      },
      options);
  std::vector<Row> rows(4);
  rows[0].lanes.fill(parameter);
  const auto row = [&](std::size_t i) { return Rows(rows).subspan(i, 1); };
  model->evaluator()->evaluate({batch_size, row(0), {&x, 1}, row(1), row(2), row(3), {}});
  return {rows[2][0], rows[3][0]};
}

BOOST_AUTO_TEST_CASE(steps_suit_the_scale_of_each_parameter) {
  // The function bends over the length `scale`, and its derivative at `value` is 1 / scale.
  const auto error = [](const Marginal& marginal, double value, double scale) {
    const auto function = [&](double p, double /*x*/) { return std::exp((p - value) / scale); };
    return std::abs(
        derivatives(marginal, value, 1, {.design_bounds = {{0, 2}}}, function).second * scale - 1);
  };
  BOOST_TEST(error(LogNormal{1e-12, 1}, 3e-14, 3e-14) < 1e-7);
  BOOST_TEST(error(Normal{0, 1e9}, 0, 1e9) < 1e-7);
  BOOST_TEST(error(Normal{0, 1}, 1e-13, 1) < 1e-7);
  BOOST_TEST(error(Normal{1e6, 1}, 1e6, 1) < 1e-4);
  BOOST_TEST(error(Quantile{[](double p) { return 1e-6 * p; }}, 1e-9, 1e-6) < 1e-7);
}

BOOST_AUTO_TEST_CASE(differences_stay_in_bounds_and_are_of_second_order_there) {
  const auto bounded = [](double p, double x) {
    if (p < 1 || p > 2 || x < -1 || x > 3) throw std::domain_error("out of bounds");
    return p * std::exp(x);
  };
  for (const double p : {1.0, 2.0}) {
    for (const double x : {-1.0, -1 + 1e-9, 0.0, 1e-12, 3.0}) {
      const auto [slope, jacobian] =
          derivatives(Uniform{1, 2}, p, x, {.design_bounds = {{-1, 3}}}, bounded);
      BOOST_TEST(std::abs(slope / (p * std::exp(x)) - 1) < 2e-9);
      BOOST_TEST(std::abs(jacobian / std::exp(x) - 1) < 1e-7);
    }
  }
  BOOST_TEST(derivatives(Uniform{1, 2}, 1, 3, {.design_bounds = {{3, 3}}}, bounded).first == 0);
}

BOOST_AUTO_TEST_CASE(a_noisy_simulator_gets_longer_steps) {
  const auto single = [](double p, double x) { return static_cast<float>(std::exp(p + x)); };
  const auto [slope, jacobian] =
      derivatives(Normal{}, 0.3, 0.7, {.design_bounds = {{0, 2}}, .precision = 1e-7}, single);
  BOOST_TEST(std::abs(slope / std::numbers::e - 1) < 5e-5);
  BOOST_TEST(std::abs(jacobian / std::numbers::e - 1) < 1e-3);
}

BOOST_AUTO_TEST_CASE(a_wrong_jacobian_is_found_but_causes_no_bias) {
  const auto wrong = [](const BlackBoxCall& call) {
    plane(call);
    for (double& entry : call.jacobian) entry *= 1.2;
  };
  const Problem problem = plane_problem(wrong, {.design_bounds = {{0, 2}}, .has_jacobian = true});
  BOOST_TEST(check_derivatives(problem, inside).mismatches.size() == 4U);
  check_against(problem, inside, plane_eig, 40000, 0.01);
}

BOOST_AUTO_TEST_CASE(the_calls_for_slopes_do_not_grow_with_the_observations) {
  const std::size_t observations = 20;
  std::size_t calls = 0;
  const auto counted = [&calls](const BlackBoxCall& call) {
    ++calls;
    plane(call);
  };
  const Response model = black_box_response(unit_normals, {2, observations, 2, 1}, counted,
                                            {.design_bounds = {{0, 2}}});
  std::vector<Row> parameters(2);
  std::vector<Row> mean(observations);
  std::vector<Row> slopes(3 * observations);
  model->evaluator()->evaluate({1, parameters, Design(41, 1.0), mean, slopes, {}, {}});
  BOOST_TEST(calls == 1U + 2 * 3);
}

BOOST_AUTO_TEST_CASE(a_search_never_calls_the_simulator_out_of_bounds) {
  const auto bounded = [](const BlackBoxCall& call) {
    for (const double x : call.design) {
      if (x < 0 || x > 2) throw std::domain_error("out of bounds");
    }
    plane(call);
  };
  const Optimum best = optimize(plane_problem(bounded, {.design_bounds = {{0, 2}}}), inside,
                                Region::box(5, {0, 2}), {.tolerance = 5e-3});
  checks::agrees(best.eig, best.eig_se, plane_eig(best.design), 5e-3);
  // One observation goes for b, and the other gives it up to see a alone.
  BOOST_TEST(plane_eig(best.design) > plane_eig({2, 2, std::numbers::pi / 2, 0, 2}) - 5e-3);
}

BOOST_AUTO_TEST_CASE(calls_to_unsafe_simulators_never_overlap) {
  std::atomic<int> calls = 0;
  std::atomic<int> running = 0;
  std::atomic<int> overlaps = 0;
  const auto unsafe = [&](const BlackBoxCall& call) {
    overlaps += running++ > 0 ? 1 : 0;
    if (calls++ % 5000 == 0) std::this_thread::yield();  // so that one core can show an overlap too
    plane(call);
    --running;
  };
  const auto run = [&](bool one_at_a_time) {
    const BlackBoxOptions options{.design_bounds = {{0, 2}}, .one_at_a_time = one_at_a_time};
    return tbb::task_arena(4).execute([&] {
      return evaluate(plane_problem(unsafe, options), inside, {.gradient = true, .samples = 3000})
          .gradient;
    });
  };
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 4);
  const Design concurrent = run(false);
  BOOST_TEST_WARN(overlaps > 0, "the threads never met, so this run proves little");

  overlaps = 0;
  Design other;
  {
    const std::jthread second_model([&] { other = run(true); });
    BOOST_TEST(run(true) == concurrent);
  }
  BOOST_TEST(other == concurrent);
  BOOST_TEST(overlaps == 0);
}

Problem one_datum(const Marginal& marginal, BlackBoxExperiment functions, bool discrete = false) {
  const Prior prior({{"theta", marginal}});
  return {prior, black_box_experiment(prior, {1, 1, 1, 1, discrete}, std::move(functions),
                                      {.design_bounds = {{0, 3}}})};
}

BOOST_AUTO_TEST_CASE(large_locals_fit_on_the_calling_thread_and_on_workers_that_already_run) {
  const auto eig_of = [](const Problem& problem, const Design& design) {
    return evaluate(problem, design, {.samples = 2000}).eig;
  };
  const BlackBoxOptions options{.design_bounds = {{0, 2}}};
  const double eig = eig_of(plane_problem(plane, options), inside);
  const auto large = [](const BlackBoxCall& call) {
    use_stack<100>();
    plane(call);
  };
  BOOST_TEST(eig_of(plane_problem(large, options), inside) == eig);
  BOOST_TEST(check_derivatives(plane_problem(large, options), inside).passed());

  const auto simulate = [](Numbers theta, Numbers noise, Numbers, std::span<double> y) {
    use_stack<100>();
    y[0] = theta[0] + noise[0];
  };
  const auto log_likelihood = [](Numbers theta, Numbers y, Numbers) {
    use_stack<100>();
    return -std::pow(y[0] - theta[0], 2) / 2;
  };
  BOOST_TEST(eig_of(one_datum(Normal{}, {simulate, log_likelihood}), {1}) > 0);
}

BOOST_AUTO_TEST_CASE(an_experiment_whose_noise_depends_on_the_design) {
  const Problem problem = one_datum(
      Normal{}, {.simulate =
                     [](Numbers theta, Numbers noise, Numbers d, std::span<double> y) {
                       y[0] = 3 * theta[0] * d[0] + std::exp(d[0] / 2) * noise[0];
                     },
                 .log_likelihood =
                     [](Numbers theta, Numbers y, Numbers d) {
                       return -(std::pow(y[0] - 3 * theta[0] * d[0], 2) * std::exp(-d[0]) + d[0]) /
                              2;
                     }});
  const auto eig = [](const Design& d) {
    return std::log1p(9 * d[0] * d[0] * std::exp(-d[0])) / 2;
  };
  BOOST_TEST(check_derivatives(problem, Design{1}).passed());
  for (const double d : {0.6, 3.0}) check_against(problem, {d}, eig, 40000, 0.01);
}

BOOST_AUTO_TEST_CASE(an_experiment_with_a_binary_outcome) {
  const auto chance = [](double theta, double d, double y) {
    return std::erfc((y > 0 ? -1 : 1) * theta * d / std::numbers::sqrt2) / 2;
  };
  const Problem problem = one_datum(
      Normal{},
      {.simulate = [](Numbers theta, Numbers noise, Numbers d,
                      std::span<double> y) { y[0] = noise[0] < theta[0] * d[0] ? 1 : 0; },
       .log_likelihood = [&](Numbers theta, Numbers y,
                             Numbers d) { return std::log(chance(theta[0], d[0], y[0])); }},
      true);
  const auto eig = [&](const Design& d) {
    return truth::eig_by_quadrature(
        {{0, 1}, {1, 1}}, [](double z) { return z; },
        [&](double y, double theta) { return chance(theta, d[0], y); });
  };
  check_against(problem, {1}, eig, 40000, 0.01);
}

// Fast-math and -ffpe-trap set modes too. Rounding stands for them, since it can be set anywhere.
BOOST_AUTO_TEST_CASE(the_callers_floating_point_modes_are_set_aside) {
  std::atomic<int> calls_in_other_modes = 0;
  const auto watched = [&](const BlackBoxCall& call) {
    if (std::fegetround() != FE_TONEAREST) ++calls_in_other_modes;
    plane(call);
  };
  const Problem problem = plane_problem(watched, {.has_slopes = true});
  const double usual = evaluate(problem, inside, {.samples = 2000}).eig;
  std::fesetround(FE_UPWARD);
  const double eig = tbb::task_arena(2).execute([&] {
    check_derivatives(problem, inside);
    return evaluate(problem, inside, {.samples = 2000}).eig;
  });
  check_derivatives(problem, inside);
  const int afterwards = std::fegetround();
  std::fesetround(FE_TONEAREST);
  BOOST_TEST(eig == usual);
  BOOST_TEST(calls_in_other_modes == 0);
  BOOST_TEST(afterwards == FE_UPWARD);
}

BOOST_AUTO_TEST_CASE(broken_simulators_and_bad_settings_are_named) {
  const BlackBoxOptions good{.design_bounds = {{0, 2}}};
  const auto run = [](const Problem& problem, const Design& design = inside) {
    evaluate(problem, design, {.gradient = true, .samples = 1000});
  };
  checks::fails_with<ModelError>("never wrote mean[1] at a = ", [&] {
    run(plane_problem([](const BlackBoxCall& call) { call.mean[0] = 1; }, good));
  });
  checks::fails_with<ModelError>("never wrote a design derivative of mean[0]", [&] {
    run(plane_problem([](const BlackBoxCall& call) { std::ranges::fill(call.mean, 1); },
                      {.has_slopes = true}));
  });
  checks::fails_with<ModelError>("threw \"diverged\" at a = ", [&] {
    run(plane_problem([](const BlackBoxCall&) { throw std::runtime_error("diverged"); }, good));
  });
  checks::fails_with("design[2] is 2.5, but must be within the model's bounds, from 0 to 2", [&] {
    run(plane_problem(plane, good), {1, 1, 2.5, 1, 1});
  });
  checks::fails_with("the size of design_bounds is 0, but must be 1 or the design's, 5",
                     [] { plane_problem(plane, {}); });
  checks::fails_with("design_bounds[0].upper is inf", [] {
    plane_problem(plane, {.design_bounds = {{0, HUGE_VAL}}});
  });
  checks::fails_with("precision is 0,", [] { plane_problem(plane, {.precision = 0}); });
  checks::fails_with("function is empty", [&] { plane_problem(nullptr, good); });
  checks::fails_with("simulate is empty", [] { one_datum(Normal{}, {}); });
}

BOOST_AUTO_TEST_SUITE_END()
