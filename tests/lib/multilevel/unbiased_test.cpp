// Every estimator against closed forms and quadrature.
#include <cmath>
#include <numbers>

#include "lindley/compare.hpp"
#include "lindley/spread.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"
#include "support/truth.hpp"

BOOST_AUTO_TEST_SUITE(unbiased_test)

using namespace lindley;
using namespace problems;

const Method from_the_prior{
    .form = Form::log_ratio, .sampling = Sampling::independent, .proposal = PriorProposal{}};

/// The paper's estimator. Its own proposal ignores the prior's gradient, so where the data are weak
/// the variance is infinite, and no run could show a bias. With this proposal it is finite.
const Method log_ratio{.form = Form::log_ratio,
                       .sampling = Sampling::independent,
                       .proposal = RobustProposal{3, 20, 0},
                       .inner_samples = 2};

void check(const Solved& solved, const Design& design, const Method& method, std::uint64_t samples,
           double largest_se) {
  const Evaluation result =
      evaluate(solved.problem, design, {.method = method, .gradient = true, .samples = samples});
  checks::agrees(result.eig, result.eig_se, solved.eig(design), largest_se);
  const Design gradient = solved.gradient(design);
  for (std::size_t i = 0; i < design.size(); ++i) {
    BOOST_TEST_INFO_SCOPE("gradient " << i);
    checks::agrees(result.gradient[i], result.gradient_se[i], gradient[i], largest_se);
  }
}

BOOST_AUTO_TEST_CASE(the_papers_test_case) {
  BOOST_TEST(std::abs(test_case().eig({std::sqrt(std::log(3))}) - 0.490415) < 1e-6);
  for (const Solved& solved : {test_case(), test_case_as_response()}) {
    check(solved, {1.5}, {}, 10000, 1e-3);
    check(solved, {1.5}, log_ratio, 400000, 5e-3);
    check(solved, {1.5}, from_the_prior, 600000, 1e-2);
  }
}

BOOST_AUTO_TEST_CASE(a_posterior_that_is_a_curved_ridge) {
  check(curved_ridge(0.1), {1}, {}, 80000, 2e-3);
  check(curved_ridge(0.4), {1}, {}, 160000, 5e-3);
}

BOOST_AUTO_TEST_CASE(any_ladder_of_levels) {
  for (const Form form : {Form::log_ratio, Form::low_variance}) {
    for (const std::uint64_t first : {2, 3, 10}) {
      BOOST_TEST_INFO_SCOPE("M0 = " << first);
      check(test_case_as_response(), {0.8},
            {.form = form,
             .proposal = PriorProposal{},
             .inner_samples = first,
             .level_decay = 1.3,
             .base_share = 0.5},
            200000, 1e-2);
    }
  }
}

BOOST_AUTO_TEST_CASE(one_inner_sample_from_the_prior_gives_the_papers_upper_bound) {
  Method method = Method::nested(1);
  method.proposal = PriorProposal{};
  const auto bound = [](const Design& design) {
    return 1.5 - std::exp(-design[0] * design[0]) / 2;
  };
  check({test_case().problem, bound}, {1.5}, method, 400000, 5e-3);
}

// So deep that lanes run over inner samples, and each outer sample is sliced between tasks.
BOOST_AUTO_TEST_CASE(very_many_inner_samples) {
  const Solved solved = linear_gaussian({.parameters = 3, .noise_sd = 1});
  const Design design{0.3, 1.1, 2.9, 4};
  // Under the Laplace control the weights cancel exactly here, so any slip in the sums shows.
  const Method method{.estimator = Estimator::nested,
                      .sampling = Sampling::independent,
                      .proposal = PriorProposal{},
                      .inner_samples = 1U << 14U};
  check(solved, design, method, 5, 1e-6);
}

BOOST_AUTO_TEST_CASE(linear_gaussian_models) {
  const Design design{0.3, 1.1, 2.9, 4};
  for (const std::size_t parameters : {1, 3, 20}) {
    for (const double correlation : {0.0, 0.6}) {
      BOOST_TEST_INFO_SCOPE(parameters << " parameters, noise correlation " << correlation);
      const Solved solved =
          linear_gaussian({.parameters = parameters, .noise_correlation = correlation});
      check(solved, design, {}, 500, 1e-6);
      check(solved, design, log_ratio, 60000, parameters < 20 ? 2e-2 : 0.1);
    }
  }
}

// Sums over the observations go tile by tile, and the last tile here is a short one.
BOOST_AUTO_TEST_CASE(many_observations) {
  Design design(70);
  for (std::size_t j = 0; j < design.size(); ++j) design[j] = 0.1 * static_cast<double>(j);
  const Solved solved = linear_gaussian({.parameters = 4, .observations = design.size()});
  check(solved, design, {}, 300, 1e-6);
  check(solved, design, log_ratio, 20000, 3e-2);
}

BOOST_AUTO_TEST_CASE(the_papers_proposal_where_the_data_are_strong) {
  for (const double correlation : {0.0, 0.6}) {
    check(linear_gaussian({.parameters = 3, .noise_sd = 0.1, .noise_correlation = correlation}),
          {0.3, 1.1, 2.9, 4}, Method::goda2022(), 200000, 2e-2);
  }
}

BOOST_AUTO_TEST_CASE(focus_on_some_of_several_correlated_parameters) {
  const Design design{0.3, 1.1, 2.9, 4};
  for (const std::vector<std::size_t>& focus : {std::vector<std::size_t>{1}, {3, 0}}) {
    const Solved solved = linear_gaussian({.parameters = 4, .noise_sd = 1.5, .focus = focus});
    check(solved, design, {}, 500, 1e-6);
    check(solved, design, log_ratio, 50000, 2e-2);
  }
}

BOOST_AUTO_TEST_CASE(student_noise_against_quadrature) {
  check(student_noise(), {2}, {}, 40000, 2e-3);
  check(student_noise(), {2}, from_the_prior, 400000, 2e-2);
}

BOOST_AUTO_TEST_CASE(impossible_data_have_zero_weight) {
  const Solved solved = uniform_noise();
  for (const Method& method : {Method{}, log_ratio}) {
    const Evaluation result =
        evaluate(solved.problem, Design{2}, {.method = method, .samples = 200000});
    checks::agrees(result.eig, result.eig_se, solved.eig({2}), 1e-2);
  }
  const Evaluation sloped =
      evaluate(solved.problem, Design{2}, {.gradient = true, .samples = 2000});
  BOOST_TEST(checks::warns(sloped.warnings, Warning::Kind::biased));
}

BOOST_AUTO_TEST_CASE(every_prior_and_noise_against_quadrature) {
  const Quantile exponential{[](double p) { return -0.3 * std::log1p(-p); }};
  for (const Marginal& prior : {Marginal(Normal{0.6, 0.1}), Marginal(LogNormal{0.5, 0.4}),
                                Marginal(Uniform{0.2, 0.9}), Marginal(exponential)}) {
    BOOST_TEST_INFO_SCOPE("marginal " << prior.index());
    check(one_decay(prior, {0.04, 0.01}), {1.2}, {}, 50000, 2e-3);
  }
  for (const MixedNoise& noise :
       {MixedNoise{0.09, 0}, MixedNoise{0, 0.04}, MixedNoise{0.04, 0.04}}) {
    const Solved solved = one_decay(Uniform{0.2, 0.9}, noise);
    check(solved, {1.2}, {}, 50000, 2e-3);
    check(solved, {1.2}, log_ratio, 300000, 2e-2);
  }
}

BOOST_AUTO_TEST_CASE(censored_data_against_quadrature) {
  for (const double time : {1.2, 2.5}) {  // a tenth, and then most, of the values are censored
    const Solved solved = one_decay(LogNormal{0.5, 0.4}, {0.04, 0.02, 1.7});
    check(solved, {time}, {}, 30000, 2e-3);
    check(solved, {time}, log_ratio, 400000, 1e-2);
  }
}

BOOST_AUTO_TEST_CASE(counts_against_summation) {
  check(poisson_count(), {0.4}, {}, 50000, 5e-3);
  check(poisson_count(), {0.4}, log_ratio, 400000, 2e-2);
  checks::fails_with(
      "discrete", [] { evaluate(poisson_count(false).problem, Design{0.4}, {.gradient = true}); });
}

BOOST_AUTO_TEST_CASE(a_proposal_of_the_users) {
  const CustomProposal wide{[](const CustomProposal::Given& given, std::span<double> point) {
    double log_density = 0;
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] = given.data[i] / 3 + 1.2 * given.normals[i];
      log_density -=
          given.normals[i] * given.normals[i] / 2 + std::log(1.2 * std::sqrt(2 * std::numbers::pi));
    }
    return log_density;
  }};
  check(test_case_as_response(), {1.5}, {.form = Form::log_ratio, .proposal = wide}, 200000, 1e-2);
  check(test_case_as_response(), {1.5}, {.proposal = wide}, 2000, 1e-3);
}

BOOST_AUTO_TEST_CASE(the_posterior_spread_of_a_linear_model) {
  const Design design{0.3, 1.1, 2.9, 4};
  Matrix regressors;
  for (const double t : design)
    regressors.push_back({std::cos(t / 2), std::cos(1 + t), std::cos(2 + 1.5 * t)});
  const Matrix exact = truth::linear_gaussian_posterior(
      regressors, truth::banded_covariance(3, 1.3, 0.4), truth::banded_covariance(4, 2.5, 0));
  const PosteriorSpread spread =
      posterior_spread(linear_gaussian({.parameters = 3, .focus = {2}}).problem, design);
  for (std::size_t p = 0; p < 3; ++p)
    checks::agrees(spread.sd[p], spread.sd_se[p], std::sqrt(exact[p][p]), 1e-6);

  // The logarithms of the test case are linear too.
  const PosteriorSpread logs = posterior_spread(test_case().problem, Design{1});
  checks::agrees(logs.sd[0], logs.sd_se[0], 1 / std::sqrt(1 + std::exp(-1)), 1e-6);
}

BOOST_AUTO_TEST_CASE(common_random_numbers_sharpen_a_difference) {
  const Solved solved = one_decay(LogNormal{0.5, 0.4}, {0.04, 0.01});
  const std::vector<Candidate> candidates{{solved.problem, {1.2}}, {solved.problem, {1.25}}};
  const Comparison result = compare(candidates, {.samples = 10000});
  checks::agrees(result.eig[0], result.eig_se[0], solved.eig({1.2}), 5e-3);
  checks::agrees(result.eig[1] - result.eig[0], result.difference_se[1][0],
                 solved.eig({1.25}) - solved.eig({1.2}), result.eig_se[0] / 5);
}

BOOST_AUTO_TEST_SUITE_END()
