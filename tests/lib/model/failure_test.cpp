// Deliberately broken models and arguments.
#include <cmath>
#include <stdexcept>

#include "lindley/adapt/experiment.hpp"
#include "lindley/adapt/response.hpp"
#include "lindley/check_derivatives.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"

BOOST_AUTO_TEST_SUITE(failure_test)

using namespace lindley;
using namespace problems;
using checks::fails_with;

enum class Fault {
  none,
  not_a_number,
  exception,
  unwritten,
  bad_jacobian,
  wrong_slope,
  looks_sideways
};
constexpr double cliff = 3;  // faults lie beyond this rate, so any block on any thread may meet one

/// Written against the batch interface: mean j = rate * time j.
class HandWritten final : public Model<ResponseEvaluator> {
 public:
  explicit HandWritten(Fault fault) : fault_(fault) {}
  [[nodiscard]] ResponseShape shape() const override {
    return {.parameters = 1, .observations = 2};
  }
  [[nodiscard]] std::unique_ptr<ResponseEvaluator> evaluator() const override {
    return std::make_unique<Evaluator>(fault_);
  }

 private:
  struct Evaluator final : ResponseEvaluator {
    explicit Evaluator(Fault kind) : fault(kind) {}
    void evaluate(const Call& call) override {
      for (std::size_t lane = 0; lane < call.lanes; ++lane) {
        for (std::size_t j = 0; j < 2; ++j) evaluate_one(call, j, lane);
      }
    }
    void evaluate_one(const Call& call, std::size_t j, std::size_t lane) const {
      const double rate = call.parameters[0][lane];
      const Fault now = rate > cliff && j == 1 ? fault : Fault::none;
      if (now == Fault::exception) throw std::domain_error("no solution");
      if (now == Fault::unwritten) return;
      call.mean[j][lane] = now == Fault::not_a_number ? NAN : rate * call.design[j];
      if (!call.jacobian.empty())
        call.jacobian[j][lane] = now == Fault::bad_jacobian ? INFINITY : call.design[j];
      if (!call.slopes.empty())
        call.slopes[j][lane] = fault == Fault::wrong_slope ? 1.001 * rate : rate;
    }
    Fault fault;
  };
  Fault fault_;
};

Problem line(Response model) {
  return {Prior({{"rate", Normal{}}}), std::move(model), MixedNoise{1, 0}};
}
Problem hand_written(Fault fault) { return line(std::make_shared<HandWritten>(fault)); }

Problem templated(Fault fault) {
  // One scalar type for all three spans, as a user may well write it.
  return line(response<1>(
      {.observations = 2},
      [fault]<class T>(std::span<const T> rate, std::span<const T> time, std::span<T> mean) {
        const Mask beyond = rate[0] > cliff;
        mean[0] = rate[0] * time[0];
        if (fault == Fault::exception && any(beyond)) throw std::domain_error("no solution");
        if (fault == Fault::unwritten && all(beyond)) return;
        mean[1] = rate[0] * time[fault == Fault::looks_sideways ? 0 : 1];
        if (fault == Fault::not_a_number) mean[1] = select(beyond, T(NAN), mean[1]);
      }));
}

const Design two_times{1, 2};

void check_failure(const Problem& problem, const std::string& words) {
  for (const Method& method : {Method{}, Method::goda2022()}) {
    try {
      evaluate(problem, two_times, {.method = method, .gradient = true, .samples = 100000});
      BOOST_ERROR("no error for " << words);
    } catch (const ModelError& error) {
      const std::string message = error.what();
      BOOST_TEST(message.find(words + " at rate = ") != std::string::npos, message);
      BOOST_TEST(error.parameters().at(0) > cliff);
    }
  }
  const Evaluation afterwards = evaluate(hand_written(Fault::none), two_times);
  checks::agrees(afterwards.eig, afterwards.eig_se, std::log(6) / 2, 1e-6);
}

BOOST_AUTO_TEST_CASE(a_failing_response_is_named_with_its_parameters) {
  check_failure(hand_written(Fault::not_a_number), "mean[1] is NaN");
  check_failure(templated(Fault::not_a_number), "mean[1] is NaN");
  check_failure(hand_written(Fault::exception), "threw \"no solution\"");
  check_failure(templated(Fault::exception), "threw \"no solution\"");
  check_failure(hand_written(Fault::unwritten), "never wrote mean[1]");
  check_failure(hand_written(Fault::bad_jacobian), "a parameter derivative of mean[1] is inf");

  const auto forgetful =
      response<1>({.observations = 2}, [](auto rate, auto, auto mean) { mean[0] = rate[0]; });
  fails_with<ModelError>("never wrote mean[1]", [&] { evaluate(line(forgetful), two_times); });
}

BOOST_AUTO_TEST_CASE(a_failing_experiment_is_named_with_its_parameters) {
  const auto broken = [](Fault fault) {
    const auto simulate = [fault](auto rate, auto noise, auto time, auto y) {
      if (fault != Fault::unwritten) y[0] = rate[0] * time[0] + noise[0];
    };
    const auto log_likelihood = [fault](auto rate, auto y, auto time) {
      if (fault == Fault::exception && any(rate[0] > cliff)) throw 42;
      const auto residual = y[0] - rate[0] * time[0];
      return select(rate[0] > cliff, NAN, -residual * residual / 2);
    };
    return Problem(
        Prior({{"rate", Normal{}}}),
        experiment<1>({.observations = 1, .noises = 1, .design = 2}, simulate, log_likelihood));
  };
  check_failure(broken(Fault::not_a_number), "the log-likelihood is NaN");
  check_failure(broken(Fault::exception), "threw an exception");
  fails_with<ModelError>("never wrote data[0]",
                         [&] { evaluate(broken(Fault::unwritten), two_times); });
}

BOOST_AUTO_TEST_CASE(noise_that_vanishes_is_refused) {
  fails_with<ModelError>("purely proportional", [] {
    evaluate(oral_dose({.samples = 2, .noise = {0, 0.01}}), Design{0, 1});
  });
  fails_with<ModelError>("needs a positive mean", [] {
    evaluate({Prior({{"rate", Normal{}}}), std::make_shared<HandWritten>(Fault::none),
              LogNormalNoise{1}},
             two_times);
  });
}

BOOST_AUTO_TEST_CASE(the_derivative_checker_tells_right_from_wrong) {
  for (const auto& [problem, design] :
       {std::pair(oral_dose(), hourly()), std::pair(hand_written(Fault::none), two_times),
        std::pair(test_case().problem, Design{1.5}), std::pair(death_process(), two_times),
        std::pair(huan_marzouk(), Design{0.2}),
        std::pair(linear_gaussian({.parameters = 7, .observations = 2}).problem, two_times)}) {
    const DerivativeCheck check = check_derivatives(problem, design);
    BOOST_TEST(check.checked > 0U);
    for (const auto& mismatch : check.mismatches) BOOST_ERROR(mismatch.derivative);
  }
  const DerivativeCheck wrong = check_derivatives(hand_written(Fault::wrong_slope), two_times);
  BOOST_REQUIRE(wrong.mismatches.size() == 2U);
  BOOST_TEST(wrong.mismatches[1].derivative == "d mean[1] / d design[1]");

  const DerivativeCheck sideways = check_derivatives(templated(Fault::looks_sideways), two_times);
  BOOST_REQUIRE(!sideways.passed());
  BOOST_TEST(sideways.mismatches[0].derivative == "d mean[1] / d design[0]");
}

BOOST_AUTO_TEST_CASE(bad_arguments_are_named_with_their_value_and_rule) {
  fails_with("the sd of a is -1, but must be positive", [] { Prior({{"a", Normal{0, -1}}}); });
  fails_with("the median of a is nan", [] { Prior({{"a", LogNormal{NAN, 1}}}); });
  fails_with("the max of theta[0] is 1", [] { Prior({{"", Uniform{1, 1}}}); });
  fails_with("positive definite", [] { Prior::normal({0, 0}, {{1, 1}, {1, 1}}); });
  fails_with("covariance[0][1] is 0.5", [] { Prior::normal({0, 0}, {{1, 0.5}, {0.4, 1}}); });
  fails_with("additive_variance is -1", [] { oral_dose({.noise = {-1, 1}}); });
  fails_with("number of parameters is 1", [] {
    Problem(test_case().problem.prior(), std::make_shared<HandWritten>(Fault::none),
            MixedNoise{1, 0});
  });
  fails_with("focus index is 3", [] { return oral_dose().focused_on({3}); });

  const Problem problem = hand_written(Fault::none);
  fails_with("the size of design is 1, but must be 2", [&] { evaluate(problem, Design{1}); });
  fails_with("design[1] is nan", [&] { evaluate(problem, Design{1, NAN}); });
  fails_with("tolerance is 0", [&] { evaluate(problem, two_times, {.tolerance = 0}); });
  fails_with("level_decay is 1",
             [&] { evaluate(problem, two_times, {.method = {.level_decay = 1}}); });
  fails_with("inner_samples is 0",
             [&] { evaluate(problem, two_times, {.method = Method::nested(0)}); });
}

BOOST_AUTO_TEST_SUITE_END()
