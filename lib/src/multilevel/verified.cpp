#include "multilevel/verified.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <variant>

#include "model/noise/kinds.hpp"
#include "multilevel/replicates.hpp"
#include "parallel/together.hpp"
#include "support/require.hpp"

namespace lindley::detail {
namespace {

/// Nothing if its model has no such version.
std::optional<Problem> refined(const Problem& problem, int refinement) {
  if (const auto* noisy = std::get_if<Problem::NoisyResponse>(&problem.data_model())) {
    Accuracy accuracy = traits_of(noisy->noise).accuracy;
    accuracy.refinement = refinement;
    const Response response = noisy->response->solved_to(accuracy);
    if (!response) return std::nullopt;
    return problem.with_model(Problem::NoisyResponse{response, noisy->noise});
  }
  const Experiment experiment =
      std::get<Experiment>(problem.data_model())->solved_to({.refinement = refinement});
  return experiment ? std::optional(problem.with_model(experiment)) : std::nullopt;
}

/// By output: the mean difference over the scrambles, plus its standard error.
std::vector<double> distances(const Tallies& a, const Tallies& b) {
  std::vector<double> result;
  std::vector<double> differences(a.size());
  for (std::size_t k = 0; k < a.front().outputs(); ++k) {
    for (std::size_t s = 0; s < a.size(); ++s)
      differences[s] = (a[s].sum(k) - b[s].sum(k)) / a[s].count();
    const auto [mean, se] = mean_and_error(differences);
    result.push_back(std::abs(mean) + se);
  }
  return result;
}

}  // namespace

Verified::Verified(const Problem& given, std::uint64_t seed, Effort& effort)
    : given_(given), key_(seed, Purpose::verification), effort_(effort), problem_(given) {
  if (std::optional<Problem> coarsest = refined(given, 0)) {
    problem_ = std::move(*coarsest);
    is_exact_ = false;
  }
}

double Verified::verify(std::span<const double> design, Output output, double tolerance,
                        std::uint64_t samples) {
  if (is_exact_) return 0;
  const Plan plan = fixed_plan(std::array{samples}, std::max<std::size_t>(2, samples / batch_size));
  double first_error = 0;
  const bool finished = finishes([&] {
    first_error = refine({design, &plan, key_}, output, tolerance);
  });
  if (highest_vote(given_.team(), finished ? 0 : 1) != 0) throw Interrupted();
  return first_error;
}

double Verified::refine(const Job& job, Output output, double tolerance) {
  errors_.clear();
  doubt_.reset();
  std::optional<double> first_error;
  Tallies coarse;
  try {
    coarse = estimate(problem_, job, output);
  } catch (const ModelError& failure) {  // perhaps only for being coarse
    const std::optional<Problem> next = refined(given_, refinement_ + 1);
    if (!next) throw;
    try {
      coarse = estimate(*next, job, output);
    } catch (const ModelError&) {
      throw ModelError(failure);  // which speaks of the user's own settings
    }
    first_error = infinity;
    problem_ = *next;
    ++refinement_;
  }

  std::string reason = "even the two tightest solves differ";
  try {
    while (std::optional<Problem> next = refined(given_, refinement_ + 1)) {
      Tallies fine = estimate(*next, job, output);
      errors_ = distances(coarse, fine);
      first_error = first_error.value_or(errors_[0]);
      if (errors_[0] <= tolerance / 3) return *first_error;
      coarse = std::move(fine);
      problem_ = std::move(*next);
      ++refinement_;
    }
  } catch (const ModelError& error) {
    reason = std::string("a tighter solve failed: ") + error.what();
  }
  doubt_ = {Warning::Kind::biased,
            "the model's solution could not be verified, so the result may be wrong by more than "
            "its standard error; look for a very brief or very fast term in the model (" +
                reason + ")"};
  return first_error.value_or(0);
}

Tallies Verified::estimate(const Problem& problem, const Job& job, Output output) {
  const Problem alone = problem.shared_by(nullptr);
  const Method brief{.estimator = Estimator::nested, .inner_samples = 8};
  return Engine(alone, plain_recipe(brief), output, effort_).run(job);
}

double Verified::covering(double se, std::size_t output) const {
  return output < errors_.size() ? std::max(se, errors_[output]) : se;
}

void Verified::warn(std::vector<Warning>& warnings) const {
  if (doubt_) warnings.push_back(*doubt_);
}

Outcome Verified::covering(Outcome outcome) const {
  for (std::size_t k = 0; k < outcome.se.size(); ++k) outcome.se[k] = covering(outcome.se[k], k);
  warn(outcome.warnings);
  return outcome;
}

}  // namespace lindley::detail
