#include "lindley/compare.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "multilevel/pilot.hpp"
#include "multilevel/replicates.hpp"
#include "multilevel/verified.hpp"
#include "parallel/together.hpp"
#include "support/require.hpp"
#include "support/stopwatch.hpp"

namespace lindley {
namespace {

using namespace detail;

/// Common random numbers need common settings, so all take those of the hardest design. Each
/// keeps its own starts for the modes.
std::vector<Recipe> common_recipes(std::span<const Candidate> candidates,
                                   const CompareOptions& options, Effort& effort) {
  std::vector<Recipe> recipes;
  for (const auto& [problem, design] : candidates) {
    recipes.push_back(run_pilot(problem, design, options.method, Output::value,
                                {options.seed, Purpose::pilot}, effort));
  }
  const auto caution = [](const Recipe& recipe) {
    const auto* robust = std::get_if<RobustProposal>(&recipe.method.proposal);
    return std::pair(recipe.method.inner_samples, robust != nullptr ? robust->prior_share : 0);
  };
  const Recipe hardest =
      *std::max_element(recipes.begin(), recipes.end(),
                        [&](const Recipe& a, const Recipe& b) { return caution(a) < caution(b); });
  for (Recipe& recipe : recipes) {
    recipe.method = hardest.method;
    recipe.shares = hardest.shares;
  }
  return recipes;
}

Comparison run_comparison(std::span<const Candidate> given, const CompareOptions& options,
                          Team* team) {
  const Stopwatch stopwatch;
  const std::size_t count = given.size();
  require_positive("tolerance", options.tolerance);
  if (options.samples) require_samples("samples", *options.samples);

  Comparison result;
  std::vector<Verified> models;
  std::vector<Candidate> candidates;
  for (const auto& [problem, design] : given) {
    require_design(element("the design of candidates", models.size()), design,
                   problem.design_size());
    Verified& model = models.emplace_back(problem, options.seed, result.effort);
    model.verify(design, Output::value, tolerance_of({options.tolerance, options.samples}),
                 std::clamp<std::uint64_t>(options.samples.value_or(2048) / 8, 64, 256));
    candidates.push_back({model.problem(), design});
  }

  std::deque<Engine> engines;
  std::vector<Contender> contenders;
  for (Recipe& recipe : common_recipes(candidates, options, result.effort)) {
    const Candidate& candidate = candidates[engines.size()];
    engines.emplace_back(candidate.problem, std::move(recipe), Output::value, result.effort);
    contenders.push_back({.engine = &engines.back(), .design = candidate.design});
  }

  Replicates replicates(std::move(contenders), {options.seed, Purpose::comparison});
  double worst_se = 0;
  for (double done = 0; done < 1;) {
    if (!finishes([&] { replicates.extend(); })) break;
    worst_se = 0;
    for (std::size_t c = 1; c < count; ++c)
      worst_se = std::max(worst_se, replicates.difference(c, 0).se);
    done = options.samples
               ? static_cast<double>(replicates.samples()) / static_cast<double>(*options.samples)
               : std::max(std::pow(options.tolerance / worst_se, 2),
                          replicates.evaluations() / evaluation_limit(options.tolerance));
    if (!go_on(team, options.callback, std::min(done, 1.0))) break;
  }

  if (replicates.samples() == 0) throw Interrupted();
  result.difference_se.assign(count, std::vector<double>(count));
  for (std::size_t a = 0; a < count; ++a) {
    result.eig.push_back(replicates.eig(a).mean);
    result.eig_se.push_back(models[a].covering(replicates.eig(a).se));
    result.warnings.push_back(replicates.warnings(a));
    models[a].warn(result.warnings[a]);
    for (std::size_t b = 0; b < count; ++b) {
      const double se = replicates.difference(a, b).se;
      result.difference_se[a][b] = se > 0 ? models[a].covering(models[b].covering(se)) : 0;
    }
    if (!options.samples && result.difference_se[a][0] > options.tolerance) {
      result.warnings[a].push_back(missed_tolerance(result.difference_se[a][0], options.tolerance));
    }
  }
  result.effort.seconds = stopwatch.seconds();
  return result;
}

}  // namespace

Comparison compare(std::span<const Candidate> candidates, const CompareOptions& options) {
  require(candidates.size() >= 2, "the number of candidates",
          static_cast<double>(candidates.size()), "at least 2");
  Team* const team = candidates.front().problem.team();
  return together(candidates.front().problem, [&] {
    for (const Candidate& candidate : candidates) {
      if (candidate.problem.team() != team)
        throw InputError("all candidates must be shared by the same team");
    }
    return run_comparison(candidates, options, team);
  });
}

}  // namespace lindley
