// The estimators on a real, nonlinear model. Values without another origin are from Gauss-Hermite
// quadrature around the posterior mode, or from summing the evidence over Sobol points of the
// prior.
#include <cmath>

#include "lindley/compare.hpp"
#include "lindley/diagnose.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"

BOOST_AUTO_TEST_SUITE(pharmacokinetic_test)

using namespace lindley;
using namespace problems;
using Kind = Warning::Kind;

BOOST_AUTO_TEST_CASE(the_default_method_runs_to_its_tolerance) {
  const Evaluation result = evaluate(oral_dose(), hourly(), {.gradient = true, .tolerance = 4e-4});
  checks::agrees(result.eig, result.eig_se, hourly_eig, 4e-4, hourly_eig_accuracy);
  for (std::size_t i = 0; i < result.gradient.size(); ++i) {
    checks::agrees(result.gradient[i], result.gradient_se[i], hourly_gradient()[i], 4e-4,
                   hourly_gradient_accuracy);
  }
  BOOST_TEST(result.warnings.empty());
}

BOOST_AUTO_TEST_CASE(the_papers_method_is_unbiased_at_the_papers_optimum) {
  Design optimum(3, 0.367);
  optimum.insert(optimum.end(), 6, 4.652);
  optimum.insert(optimum.end(), 6, 20.699);
  const Evaluation result = evaluate(
      oral_dose(), optimum, {.method = Method::goda2022(), .gradient = true, .samples = 1000000});
  checks::agrees(result.eig, result.eig_se, 4.5433, 1e-2, hourly_eig_accuracy);
  for (std::size_t i = 0; i < optimum.size(); ++i) {
    checks::agrees(result.gradient[i], result.gradient_se[i], i < 3 ? 0.0029 : 0, 1e-2, 5e-5);
  }
  BOOST_TEST(result.effort.outer_samples == 1000000U);
}

BOOST_AUTO_TEST_CASE(at_its_own_start_the_papers_corrections_decay_too_slowly) {
  const Diagnosis diagnosis = diagnose(
      oral_dose(), hourly(), {.method = Method::goda2022(), .levels = 6, .samples = 20000});
  BOOST_TEST(checks::warns(diagnosis.warnings, Kind::slow_decay));
}

BOOST_AUTO_TEST_CASE(one_inner_sample_shows_its_bias) {
  const Evaluation result = evaluate(
      oral_dose(), hourly(), {.method = Method::nested(1), .gradient = true, .samples = 400000});
  checks::agrees(result.gradient[0], result.gradient_se[0], -0.152, 1.5e-3, 5e-4);
  BOOST_TEST(checks::warns(result.warnings, Kind::biased));
}

BOOST_AUTO_TEST_CASE(corrections_decay_at_the_published_rates) {
  Method method{
      .form = Form::log_ratio, .sampling = Sampling::independent, .proposal = PriorProposal{}};
  const auto diagnosed = [&] {
    return diagnose(test_case_as_response().problem, Design{1.5},
                    {.method = method, .levels = 10, .samples = 10000});
  };
  const Diagnosis antithetic = diagnosed();
  checks::agrees(antithetic.beta, antithetic.beta_se, 1.64, 0.06, 0.03);
  BOOST_TEST(antithetic.levels.back().inner_samples == 1024U);

  method.coupling = Coupling::naive;
  const Diagnosis naive = diagnosed();
  // The first levels fall a little faster, so the limit of 1 is checked on the last.
  const LevelDiagnosis& upper = naive.levels[7];
  const LevelDiagnosis& lower = naive.levels[10];
  checks::agrees(8 * lower.correction_mean_square,
                 std::hypot(8 * lower.correction_mean_square_se, upper.correction_mean_square_se),
                 upper.correction_mean_square, 0.15 * upper.correction_mean_square);
  BOOST_TEST(checks::warns(naive.warnings, Kind::slow_decay));

  const Diagnosis robust = diagnose(oral_dose(), hourly(), {.levels = 4, .samples = 2000});
  BOOST_TEST(robust.beta >= 1.7);
  BOOST_TEST(robust.warnings.empty());
}

BOOST_AUTO_TEST_CASE(two_standard_errors_cover_the_truth) {
  constexpr int seeds = 200;
  double eig_covered = 0;
  double gradient_covered = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    const Evaluation result =
        evaluate(oral_dose(), hourly(),
                 {.gradient = true, .samples = 1200, .seed = static_cast<std::uint64_t>(seed)});
    eig_covered += std::abs(result.eig - hourly_eig) <= 2 * result.eig_se ? 1.0 / seeds : 0;
    for (std::size_t i = 0; i < 15; ++i) {
      const double error = std::abs(result.gradient[i] - hourly_gradient()[i]);
      gradient_covered += error <= 2 * result.gradient_se[i] ? 1.0 / seeds / 15 : 0;
    }
  }
  BOOST_TEST((eig_covered >= 0.9 && eig_covered <= 0.99), "EIG: " << eig_covered);
  BOOST_TEST((gradient_covered >= 0.9 && gradient_covered <= 0.99),
             "gradient: " << gradient_covered);
}

BOOST_AUTO_TEST_CASE(a_second_mode_is_found) {
  const Problem flip_flop = oral_dose({8, {{0.25, 0.6}, {0.15, 0.6}, {20, 0.5}}, {0.04, 0.01}});
  const Evaluation result =
      evaluate(flip_flop, Design{0.5, 1, 2, 4, 8, 12, 24, 36}, {.tolerance = 3e-3});
  checks::agrees(result.eig, result.eig_se, 5.403, 3e-3, 3e-3);
}

// The truth is 6.764 +- 0.004, from 2^19 Sobol points of the prior under 4096 outer ones.
BOOST_AUTO_TEST_CASE(a_very_wide_prior) {
  const Evaluation result =
      evaluate(oral_dose({.ka_ke_volume = Oral::with_variance(1)}), hourly(), {.tolerance = 6e-3});
  checks::agrees(result.eig, std::hypot(result.eig_se, 0.004), 6.764, 8e-3);
}

BOOST_AUTO_TEST_CASE(a_sample_at_time_zero_adds_nothing) {
  Design times = hourly();
  times.push_back(0);
  const Evaluation result = evaluate(oral_dose({.samples = 16}), times, {.gradient = true});
  checks::agrees(result.eig, result.eig_se, hourly_eig, 1e-3, hourly_eig_accuracy);
  checks::agrees(result.gradient.back(), result.gradient_se.back(), 0, 1e-2);
}

// Where the data say little, plain sampling from the prior is an independent check.
BOOST_AUTO_TEST_CASE(weak_data_agree_with_sampling_from_the_prior) {
  const Method brute_force{.estimator = Estimator::nested,
                           .form = Form::log_ratio,
                           .proposal = PriorProposal{},
                           .inner_samples = 512};
  for (const auto& [settings, times] :
       {std::pair(Oral{.samples = 1}, Design{5}), std::pair(Oral{.noise = {10, 1}}, hourly())}) {
    const Evaluation plain =
        evaluate(oral_dose(settings), times, {.method = brute_force, .samples = 65536});
    const Evaluation result = evaluate(oral_dose(settings), times);
    checks::agrees(result.eig, std::hypot(result.eig_se, plain.eig_se), plain.eig, 6e-3, 3e-3);
  }
}

// Once the data swamp the prior, each tenth of the noise adds log 10 per parameter.
BOOST_AUTO_TEST_CASE(tiny_noise_follows_the_asymptotic_law) {
  const Evaluation coarse = evaluate(oral_dose({.noise = {1e-5, 1e-6}}), hourly());
  const Evaluation fine = evaluate(oral_dose({.noise = {1e-9, 1e-10}}), hourly());
  checks::agrees(fine.eig - coarse.eig, std::hypot(fine.eig_se, coarse.eig_se), 3 * std::log(100),
                 2e-3, 1e-4);
}

BOOST_AUTO_TEST_CASE(gradients_with_censoring_and_focus_match_finite_differences) {
  const Problem censored = oral_dose({4, Oral::with_variance(0.1), {0.1, 0.01, 2.5}});
  const Design times{0.5, 3, 12, 21};
  for (const Problem& problem : {censored, censored.focused_on({1})}) {
    const Evaluation result = evaluate(problem, times, {.gradient = true, .samples = 20000});
    for (const auto& [i, step] : {std::pair(0, 0.02), std::pair(3, 0.4)}) {
      std::vector<Candidate> ends{{problem, times}, {problem, times}};
      ends[0].design[i] -= step;
      ends[1].design[i] += step;
      const Comparison pair = compare(ends, {.samples = 40000});
      const double difference = (pair.eig[1] - pair.eig[0]) / (2 * step);
      checks::agrees(result.gradient[i],
                     std::hypot(result.gradient_se[i], pair.difference_se[1][0] / (2 * step)),
                     difference, i == 0 ? 5e-3 : 1.5e-3);
    }
  }
}

BOOST_AUTO_TEST_CASE(doubtful_error_bars_come_with_a_warning) {
  const Evaluation blind = evaluate(oral_dose({.noise = {1e-5, 1e-6}}), hourly(),
                                    {.method = {.proposal = PriorProposal{}}, .samples = 2000});
  BOOST_TEST(checks::warns(blind.warnings, Kind::poor_weights));
  BOOST_TEST(
      checks::warns(evaluate(oral_dose(), hourly(), {.samples = 20}).warnings, Kind::few_samples));

  const Evaluation cut_short = evaluate(
      oral_dose(), hourly(), {.tolerance = 1e-6, .callback = [](double) { return false; }});
  BOOST_TEST(checks::warns(cut_short.warnings, Kind::tolerance_missed));
}

BOOST_AUTO_TEST_SUITE_END()
