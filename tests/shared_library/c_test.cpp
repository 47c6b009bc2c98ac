#include <array>
#include <cstddef>
#include <cstring>
#include <memory>
#include <thread>

#include "c_models.h"
#include "lindley/version.hpp"
#include "support/checks.hpp"
#include "support/large_frame.hpp"
#include "support/truth.hpp"

BOOST_AUTO_TEST_SUITE(c_test)

using Pair = std::array<double, 2>;
using lindley::Matrix;

const Matrix identity{{1, 0}, {0, 1}};

double parabola_eig(Pair x, const Matrix& prior = identity, const Matrix& noise = identity,
                    const std::vector<std::size_t>& focus = {}) {
  return truth::linear_gaussian_eig({{1, x[0] * x[0]}, {1, x[1] * x[1]}}, prior, noise, focus);
}

void succeeds(LindleyStatus status) {
  BOOST_TEST_REQUIRE(status == lindley_ok, lindley_last_error());
}

void fails(LindleyStatus status, const std::string& words,
           LindleyStatus expected = lindley_input_error) {
  const std::string message = lindley_last_error();
  BOOST_TEST(status == expected);
  BOOST_TEST(message.find(words) != std::string::npos, message << " lacks " << words);
}

/// A sound problem, whose parts a test may change before it asks.
struct Caller {
  Caller() {
    model.size = sizeof model;
    model.observations = 2;
    model.own_coordinates = 1;
    model.lower = lower.data();
    model.upper = upper.data();
    model.evaluate = parabola;
    model.context = &fault;
    noise.size = sizeof noise;
    noise.additive_variance = 1;
    options.size = sizeof options;
    options.samples = 10000;
    succeeds(lindley_prior_create(&prior));
    succeeds(lindley_prior_add(prior, "a", lindley_normal, 0, 1));
    succeeds(lindley_prior_add(prior, nullptr, lindley_normal, 0, 1));
  }
  Caller(const Caller&) = delete;
  ~Caller() {
    lindley_result_free(result);
    lindley_problem_free(problem);
    lindley_prior_free(prior);
  }

  LindleyStatus create() {
    lindley_problem_free(problem);
    return lindley_problem_create(prior, &model, &noise, &problem);
  }
  LindleyStatus ask(decltype(lindley_evaluate) question, const LindleyOptions* settings) {
    lindley_result_free(result);
    return question(problem, design.size(), design.data(), settings, &result);
  }
  LindleyStatus evaluate() {
    succeeds(create());
    return ask(lindley_evaluate, &options);
  }
  void check_eig(double truth, double largest_se = 0.01) const {
    checks::agrees(lindley_result_eig(result), lindley_result_eig_se(result), truth, largest_se);
  }

  Fault fault = no_fault;
  Pair lower{0, 0}, upper{2, 2}, design{0.5, 1.5};
  LindleyModel model{};
  LindleyNoise noise{};
  LindleyOptions options{};
  LindleyPrior* prior = nullptr;
  LindleyProblem* problem = nullptr;
  LindleyResult* result = nullptr;
};

BOOST_FIXTURE_TEST_CASE(the_gain_and_its_gradient_match_the_closed_form, Caller) {
  options.gradient = 1;
  for (const int own : {0, 1}) {
    model.has_slopes = model.has_jacobian = own;
    succeeds(evaluate());
    check_eig(parabola_eig(design));
    const double slope = (parabola_eig({0.5, 1.5001}) - parabola_eig({0.5, 1.4999})) / 2e-4;
    checks::agrees(lindley_result_gradient(result)[1], lindley_result_gradient_se(result)[1], slope,
                   0.01);
    BOOST_TEST(lindley_result_warning(result, 0) == nullptr);
    succeeds(lindley_check_derivatives(problem, 2, design.data()));
  }
}

BOOST_FIXTURE_TEST_CASE(correlations_and_a_focus_reach_the_engine, Caller) {
  const std::array correlation{1.0, -0.6, -0.6, 1.0};
  const std::array covariance{1.0, 0.3, 0.3, 0.5};
  const std::size_t focus = 1;
  succeeds(lindley_prior_correlate(prior, 2, correlation.data()));
  noise.additive_variance = 0;
  noise.covariance = covariance.data();
  succeeds(create());
  succeeds(lindley_problem_focus(problem, 1, &focus));
  succeeds(ask(lindley_evaluate, &options));
  check_eig(parabola_eig(design, {{1, -0.6}, {-0.6, 1}}, {{1, 0.3}, {0.3, 0.5}}, {focus}));
}

BOOST_FIXTURE_TEST_CASE(log_normal_noise_and_a_limit_reach_the_engine, Caller) {
  lindley_prior_free(prior);
  succeeds(lindley_prior_create(&prior));
  succeeds(lindley_prior_add(prior, "a", lindley_log_normal, 1, 2));
  succeeds(lindley_prior_add(prior, "b", lindley_uniform, 0, 1));
  design = {0, 0};  // so that log y = log a + e, twice
  noise.additive_variance = 0;
  noise.log_variance = 0.5;
  succeeds(evaluate());
  check_eig(std::log1p(2 * 4 / 0.5) / 2);

  const double above_all_data = 1e30;
  noise.lloq = &above_all_data;
  succeeds(evaluate());
  check_eig(0);
}

BOOST_FIXTURE_TEST_CASE(a_search_finds_the_ends_and_can_be_stopped, Caller) {
  succeeds(create());
  succeeds(ask(lindley_optimize, nullptr));
  const double* best = lindley_result_design(result);
  BOOST_TEST(parabola_eig({best[0], best[1]}) > parabola_eig({0, 2}) - 1e-3);
  check_eig(parabola_eig({best[0], best[1]}), 0.002);
  BOOST_TEST(lindley_result_gradient(result) == nullptr);

  options.iterations = 1;
  succeeds(ask(lindley_optimize, &options));
  BOOST_TEST_REQUIRE(lindley_result_warning(result, 0) != nullptr);
  BOOST_TEST(std::strstr(lindley_result_warning(result, 0), "iteration limit") != nullptr);

  int calls = 0;
  options.iterations = 0;
  options.context = &calls;
  options.progress = [](double /*fraction*/, void* count) { return ++*static_cast<int*>(count); };
  succeeds(ask(lindley_optimize, &options));
  BOOST_TEST(calls == 1);
}

BOOST_FIXTURE_TEST_CASE(broken_models_are_named_and_do_no_lasting_harm, Caller) {
  for (const auto& [shown, words] :
       {std::pair(returns_status, "lindley_evaluate: the model returned the status 7 at a = "),
        std::pair(gives_nan, "mean[0] is NaN at a = "),
        std::pair(skips_an_output, "the model never wrote mean[1] at a = ")}) {
    fault = shown;
    fails(evaluate(), words, lindley_model_error);
    BOOST_TEST(result == nullptr);
  }
  fault = has_a_wrong_slope;
  model.has_slopes = 1;
  succeeds(create());
  fails(lindley_check_derivatives(problem, 2, design.data()), "d mean[0] / d design[0] is",
        lindley_model_error);
  fault = no_fault;
  succeeds(ask(lindley_evaluate, &options));
  check_eig(parabola_eig(design));
}

BOOST_FIXTURE_TEST_CASE(no_exception_crosses_into_c, Caller) {
  options.progress = [](double, void*) -> int { throw 42; };
  fails(evaluate(), "a callback threw an exception", lindley_failure);
  model.evaluate = [](const LindleyBatch*, void*) -> int { throw std::bad_alloc(); };
  options.progress = nullptr;
  fails(evaluate(), "the model threw \"std::bad_alloc\"", lindley_model_error);
}

BOOST_FIXTURE_TEST_CASE(threads_and_stack_can_be_set_and_change_no_bit, Caller) {
  succeeds(evaluate());
  const double eig = lindley_result_eig(result);
  model.evaluate = [](const LindleyBatch* batch, void* context) {
    use_stack<300>();
    return parabola(batch, context);
  };
  model.stack_bytes = std::uint64_t{301} << 20U;
  for (const int threads : {1, 5}) {
    options.threads = threads;
    succeeds(evaluate());
    BOOST_TEST(lindley_result_eig(result) == eig);
    BOOST_TEST(lindley_result_threads(result) == static_cast<std::size_t>(threads));
  }
  options.threads = -1;
  fails(evaluate(), "options.threads is -1, but must be from 1 to 1024");
  model.stack_bytes = 64;
  fails(create(), "stack_bytes is 64, but must be a number of bytes");
}

BOOST_FIXTURE_TEST_CASE(structs_of_other_versions_are_understood, Caller) {
  options.gradient = 1;
  options.size = offsetof(LindleyOptions, gradient);
  succeeds(evaluate());
  BOOST_TEST(lindley_result_gradient(result) == nullptr);
  const double eig = lindley_result_eig(result);

  struct {
    LindleyOptions known;
    double later = 0;
  } newer{options};
  newer.known.size = sizeof newer;
  newer.known.gradient = 0;
  succeeds(ask(lindley_evaluate, &newer.known));
  BOOST_TEST(lindley_result_eig(result) == eig);
  newer.later = 1;
  fails(ask(lindley_evaluate, &newer.known), "options sets a field that is newer");

  options.size = sizeof &options;
  fails(evaluate(), "options.size is 8, but must be the size of the struct");
  model.size = 0;
  fails(create(), "model.size is 0");
}

BOOST_FIXTURE_TEST_CASE(bad_arguments_are_named, Caller) {
  fails(lindley_prior_create(nullptr), "lindley_prior_create: prior must not be null");
  fails(lindley_prior_add(prior, "c", lindley_normal, 0, -1), "the sd of c is -1");
  fails(lindley_prior_add(prior, "c", 3, 0, 1), "marginal is 3");
  const std::array singular{1.0, 1.0, 1.0, 1.0};
  fails(lindley_prior_correlate(prior, 2, singular.data()), "positive definite");
  fails(lindley_prior_correlate(prior, 1, singular.data()), "size of correlation is 1");
  fails(ask(lindley_optimize, nullptr), "problem must not be null");

  design[1] = 2.5;
  fails(evaluate(), "design[1] is 2.5, but must be within");
  fails(lindley_check_derivatives(problem, 3, design.data()), "size of design is 3");
  fails(lindley_check_derivatives(problem, 2, nullptr), "design must not be null");
  BOOST_TEST(std::isnan(lindley_result_eig(result)));
  BOOST_TEST(lindley_result_design(result) == nullptr);

  noise.log_variance = 1;
  fails(create(), "kinds of noise is 2");
  BOOST_TEST(problem == nullptr);
  noise.log_variance = 0;
  model.evaluate = nullptr;
  fails(create(), "model.evaluate must not be null");
  upper[1] = -1;
  fails(create(), "model.upper[1] is -1");
  model.own_coordinates = 0;
  fails(create(), "model.own_coordinates + model.shared_coordinates is 0");
}

BOOST_AUTO_TEST_CASE(each_thread_has_its_own_last_error) {
  const LindleyStatus status = lindley_prior_create(nullptr);
  std::jthread([] { lindley_problem_focus(nullptr, 0, nullptr); }).join();
  fails(status, "lindley_prior_create");
}

BOOST_AUTO_TEST_CASE(the_version_is_the_loaded_librarys) {
  BOOST_TEST(lindley_version() == lindley::version());
  BOOST_TEST(lindley_instruction_set() == lindley::instruction_set());
}

BOOST_AUTO_TEST_SUITE_END()
