// A criterion that the engine has never seen, through every question. The truth is in closed form.
#include <cmath>

#include "criteria/function_of_means.hpp"
#include "lindley/adapt/response.hpp"
#include "lindley/optimize.hpp"
#include "lindley/windows.hpp"
#include "support/checks.hpp"
#include "support/problems.hpp"
#include "support/repeats.hpp"

BOOST_AUTO_TEST_SUITE(criterion_test)

using namespace lindley;
using namespace lindley::detail;
using problems::Design;

/// The share of the first parameter's prior variance, which is 1, that the data remove.
std::shared_ptr<const Criterion> variance_removed() {
  return criterion_of({.feature_count = 2,
                       .features =
                           [](ConstRows parameters, Rows features, At at) {
                             features[0][at] = parameters[0][at];
                             features[1][at] = square(parameters[0][at]);
                           },
                       .value =
                           [](ConstRows means, Rows slopes, At at) {
                             slopes[0][at] = 2 * means[0][at];
                             slopes[1][at] = -1;
                             return 1 - (means[1][at] - square(means[0][at]));
                           }});
}

/// y = a u + b v + noise, with u = 4 d exp(-d) and v = d, and all three standard normal.
Problem two_effects(std::optional<double> lloq = {}) {
  static const Response model = response<2>({.observations = 1}, [](auto theta, auto d, auto mean) {
    mean[0] = theta[0] * 4 * d[0] * exp(-d[0]) + theta[1] * d[0];
  });
  return {Prior({{"a", Normal{}}, {"b", Normal{}}}), model, MixedNoise{1, 0, lloq}};
}

/// The variance of E[a | y], which is proportional to y, or to its mean below the limit.
double exact_share(double d, std::optional<double> lloq = {}) {
  const double u = 4 * d * std::exp(-d);
  const double variance = 1 + u * u + d * d;
  if (!lloq) return u * u / variance;
  const double z = *lloq / std::sqrt(variance);
  const double density = std::exp(-z * z / 2) / std::sqrt(2 * M_PI);
  return u * u / variance * (1 - normal_cdf(z) + z * density + density * density / normal_cdf(z));
}

BOOST_AUTO_TEST_CASE(its_value_and_gradient_are_unbiased_with_and_without_censoring) {
  for (const std::optional<double> lloq : {std::optional<double>(), std::optional(0.5)}) {
    const Evaluation result = evaluate(Criterion::given_to(two_effects(lloq), variance_removed()),
                                       Design{1.5}, {.gradient = true, .samples = 50000});
    checks::agrees(result.eig, result.eig_se, exact_share(1.5, lloq), 2e-3);
    checks::agrees(result.gradient[0], result.gradient_se[0],
                   (exact_share(1.5001, lloq) - exact_share(1.4999, lloq)) / 2e-4, 4e-3);
  }
}

BOOST_AUTO_TEST_CASE(it_has_the_search_its_checkpoints_and_windows) {
  const Problem problem = Criterion::given_to(two_effects(), variance_removed());
  const Region region = Region::box(1, {0, 5});
  std::vector<std::string> saved;
  OptimizeOptions options{.checkpoints = {[&](const std::string& it) { saved.push_back(it); }, 0}};
  const Optimum best = optimize(problem, Design{4}, region, options);
  double highest = 0;
  for (int i = 0; i <= 5000; ++i) highest = std::max(highest, exact_share(i / 1000.0));
  BOOST_TEST(exact_share(best.design[0]) > highest - 1e-3);  // the EIG would choose 5
  checks::agrees(best.eig, best.eig_se, exact_share(best.design[0]), 5e-3);

  options.checkpoints = {.resume = saved.at(saved.size() / 2)};
  BOOST_TEST(repeats::all_numbers(optimize(problem, Design{4}, region, options)) ==
             repeats::all_numbers(best));
  checks::fails_with<CheckpointError>(
      "its problem differs", [&] { return optimize(two_effects(), Design{4}, region, options); });

  const Windows slack = slip_windows(problem, best.design, region.bounds(), {.loss = 0.02});
  double mean = 0;
  for (int i = 0; i < 1000; ++i) {
    mean +=
        exact_share(std::lerp(slack.windows[0].lower, slack.windows[0].upper, (i + 0.5) / 1000));
  }
  checks::agrees(slack.kept, slack.kept_se, mean / 1000 / exact_share(best.design[0]), 5e-3);
  BOOST_TEST(std::abs(slack.kept - 0.98) < 0.015);
}

BOOST_AUTO_TEST_SUITE_END()
