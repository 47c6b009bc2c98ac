// Models that are computed only approximately, and runs that are interrupted.
#include <atomic>
#include <cmath>
#include <functional>

#include "lindley/compare.hpp"
#include "lindley/optimize.hpp"
#include "lindley/spread.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"

BOOST_AUTO_TEST_SUITE(verified_test)

using namespace lindley;
using namespace problems;

/// The mean is theta d (1 + error), where the error depends on the refinement and on d.
class Approximate final : public Model<ResponseEvaluator> {
 public:
  using Error = std::function<double(int refinement, double design)>;

  explicit Approximate(Error error, int refinement = 0)
      : error_(std::move(error)), refinement_(refinement) {}

  [[nodiscard]] ResponseShape shape() const override { return {1, 1}; }
  [[nodiscard]] std::unique_ptr<ResponseEvaluator> evaluator() const override {
    return std::make_unique<Evaluator>(*this);
  }
  [[nodiscard]] Response solved_to(const Accuracy& accuracy) const override {
    return accuracy.refinement > 3 ? nullptr
                                   : std::make_shared<Approximate>(error_, accuracy.refinement);
  }

 private:
  struct Evaluator final : ResponseEvaluator {
    explicit Evaluator(const Approximate& its) : model(its) {}
    void evaluate(const Call& call) override {
      const double gain = 1 + model.error_(model.refinement_, call.design[0]);
      for (std::size_t lane = 0; lane < call.lanes; ++lane) {
        call.mean[0][lane] = call.parameters[0][lane] * call.design[0] * gain;
        if (!call.slopes.empty()) call.slopes[0][lane] = call.parameters[0][lane] * gain;
        if (!call.jacobian.empty()) call.jacobian[0][lane] = call.design[0] * gain;
      }
    }
    const Approximate& model;
  };

  Error error_;
  int refinement_;
};

Problem line(Approximate::Error error) {
  return {Prior({{"theta", Normal{}}}), std::make_shared<Approximate>(std::move(error)),
          MixedNoise{1, 0}};
}

double eig_of_line(double design) { return std::log1p(design * design) / 2; }

BOOST_AUTO_TEST_CASE(every_question_refines_a_model_until_its_error_is_within_the_error_bar) {
  const Problem problem =
      line([](int refinement, double) { return 0.5 * std::pow(0.01, refinement); });
  const Evaluation evaluated = evaluate(problem, Design{2}, {.gradient = true});
  checks::agrees(evaluated.eig, evaluated.eig_se, eig_of_line(2), 1e-3, 0);
  checks::agrees(evaluated.gradient[0], evaluated.gradient_se[0], 0.4, 1e-3, 0);
  BOOST_TEST(evaluated.warnings.empty());

  const Comparison compared = compare(std::vector<Candidate>{{problem, {1}}, {problem, {2}}});
  checks::agrees(compared.eig[1] - compared.eig[0], compared.difference_se[1][0],
                 eig_of_line(2) - eig_of_line(1), 1e-3, 0);

  const PosteriorSpread spread = posterior_spread(problem, Design{2});
  checks::agrees(spread.sd[0], spread.sd_se[0], std::sqrt(0.2), 2e-3, 0);

  const Optimum best = optimize(problem, Design{1}, Region::box(1, {0, 3}));
  checks::agrees(best.eig, best.eig_se, eig_of_line(3), 1e-3, 0);
  BOOST_TEST(best.warnings.empty());
}

BOOST_AUTO_TEST_CASE(a_model_that_fails_only_when_coarse_is_refined) {
  const Evaluation result =
      evaluate(line([](int refinement, double) { return refinement == 0 ? NAN : 0.0; }), Design{2});
  checks::agrees(result.eig, result.eig_se, eig_of_line(2), 1e-3);
}

BOOST_AUTO_TEST_CASE(a_model_that_cannot_be_verified_gets_a_warning) {
  const auto wavers = [](int refinement, double) { return refinement % 2 == 0 ? 0.1 : -0.1; };
  const auto fails_when_fine = [](int refinement, double) { return refinement > 0 ? NAN : 0.1; };
  for (const Problem& problem : {line(wavers), line(fails_when_fine)}) {
    BOOST_TEST(checks::warns(evaluate(problem, Design{2}).warnings, Warning::Kind::biased));
    BOOST_TEST(checks::warns(optimize(problem, Design{1}, Region::box(1, {0, 3})).warnings,
                             Warning::Kind::biased));
  }
}

BOOST_AUTO_TEST_CASE(a_search_that_was_misled_says_so_and_still_rates_its_design_rightly) {
  const auto errs_at_the_end = [](int refinement, double design) {
    return refinement == 0 && design == 3 ? 0.5 : 0;
  };
  const Optimum best = optimize(line(errs_at_the_end), Design{1}, Region::box(1, {0, 3}));
  checks::agrees(best.eig, best.eig_se, eig_of_line(3), 1e-3);
  BOOST_TEST(checks::warns(best.warnings, Warning::Kind::biased));
}

BOOST_AUTO_TEST_CASE(an_interruption_at_any_moment_leaves_a_checkpoint_that_goes_on) {
  std::atomic<bool> flag = false;
  std::atomic<int> calls_left = 0;
  const Problem problem = line([&](int, double) {
                            if (--calls_left == 0) flag = true;
                            return 0.0;
                          }).interrupted_by(&flag);
  const Region region = Region::box(1, {0, 3});
  const Optimum unbroken = optimize(problem, Design{1}, region);

  for (int calls = 1, all_calls = -calls_left; calls < all_calls - 100; calls += 1 + calls / 2) {
    BOOST_TEST_INFO_SCOPE("after " << calls << " calls");
    OptimizeOptions options;
    std::string kept;
    options.checkpoints.save = [&kept](const std::string& checkpoint) { kept = checkpoint; };
    calls_left = calls;
    const Optimum part = optimize(problem, Design{1}, region, options);
    BOOST_TEST((part.stop_reason == StopReason::callback));
    BOOST_TEST(!part.warnings.empty());
    if (!std::isnan(part.eig))  // as it may be on a machine that stalls
      checks::agrees(part.eig, part.eig_se, eig_of_line(part.design.at(0)), 0.1);

    flag = false;
    options.checkpoints.resume = kept;
    const Optimum resumed = optimize(problem, Design{1}, region, options);
    BOOST_TEST(resumed.eig == unbroken.eig);
    BOOST_TEST(resumed.effort.inner_samples == unbroken.effort.inner_samples);
  }
}

BOOST_AUTO_TEST_CASE(a_question_with_no_result_so_far_throws_when_interrupted) {
  const std::atomic<bool> flag = true;
  const Problem problem = oral_dose().interrupted_by(&flag);
  BOOST_CHECK_THROW(posterior_spread(problem, hourly()), Interrupted);
  BOOST_CHECK_THROW(compare(std::vector<Candidate>(2, {problem, hourly()})), Interrupted);
}

BOOST_AUTO_TEST_SUITE_END()
