#include "lindley/optimize.hpp"

#include <cmath>
#include <string>
#include <utility>

#include "estimate/pilot.hpp"
#include "estimate/rounds.hpp"
#include "lindley/error.hpp"
#include "optimize/ascent.hpp"
#include "optimize/global_search.hpp"
#include "optimize/grid.hpp"
#include "optimize/identity.hpp"
#include "optimize/tolerance.hpp"
#include "parallel/together.hpp"
#include "support/require.hpp"

namespace lindley {
namespace {

using namespace detail;

void check(const GlobalSearch& search, const Region& region) {
  require(search.starts >= 1 && search.starts <= 10000, "starts",
          static_cast<double>(search.starts), "from 1 to 10000");
  for (std::size_t i = 0; i < region.bounds().size(); ++i) {
    const double width = region.bounds()[i].upper - region.bounds()[i].lower;
    require(std::isfinite(width), "the width of " + element("bounds", i), width,
            "finite for the automatic search");
  }
}

void check(const Ascent& ascent, const Region& /*region*/) {
  if (!ascent.rule.apply) throw InputError("the update rule's apply function is empty");
  require_positive("the learning rate", ascent.schedule.rate);
  require(ascent.schedule.decay >= 0 && ascent.schedule.decay <= 1, "the learning rate's decay",
          ascent.schedule.decay, "from 0 to 1");
  require_samples("outer_samples", ascent.outer_samples);
}

void check(const OptimizeOptions& options, const Region& region) {
  detail::check(options.method);
  std::visit([&](const auto& search) { check(search, region); }, options.search);
  if (options.tolerance) require_positive("tolerance", *options.tolerance);
  require(options.limits.iterations > 0, "the limit on iterations", 0, "at least 1");
  require(options.limits.inner_samples != 0, "the limit on inner samples", 0, "at least 1");
  require(options.checkpoints.every_seconds >= 0, "the time between checkpoints",
          options.checkpoints.every_seconds, "at least 0");
  if (options.limits.seconds) require_positive("the time limit", *options.limits.seconds);
}

/// The final figures must be right whatever the search ran on, so they come from the default
/// method. A proposal or settings that were chosen for that method are kept.
Method rating_method(const Method& searched) {
  if (searched.estimator == Estimator::multilevel && searched.form == Form::low_variance &&
      searched.coupling == Coupling::antithetic) {
    return searched;
  }
  if (std::holds_alternative<CustomProposal>(searched.proposal))
    return {.proposal = searched.proposal};
  return {};
}

/// Rates the result and the start from fresh samples.
void rate(const Problem& problem, const OptimizeOptions& options, const SearchContext& context,
          Optimum& result) {
  Supervisor& supervisor = context.supervisor;
  const Tolerance tolerance(options.tolerance, problem);
  const auto estimate = [&](RatedDesign& rated, double looseness, double share) {
    Engine engine = tuned_engine(problem, rated.design, rating_method(options.method),
                                 Output::eig_only, options.seed, result.effort);
    const Target target{.tolerance = looseness * tolerance.acceptable,
                        .wish = looseness * tolerance.wanted,
                        .budget_for_wish = tolerance.budget / (looseness * looseness)};
    Rounds rounds(engine, rated.design, target, {options.seed, Purpose::estimate});
    const double begin = supervisor.fraction();
    const auto note = context.journal.stage("rate", rounds);
    while (rounds.advance() && supervisor.report(result.design, supervisor.last_eig(),
                                                 begin + (1 - begin) * share * rounds.fraction())) {
      note();
    }
    Outcome outcome = rounds.outcome();
    rated.eig = outcome.mean[0];
    rated.eig_se = outcome.se[0];
    return std::pair(engine.recipe().method, std::move(outcome.warnings));
  };
  std::tie(result.method, result.warnings) = estimate(result, 1, 0.8);
  if (result.start.design == result.design) {
    result.start = result;
    supervisor.report(result.design, result.eig, 1);
    return;
  }
  // The start is only there for comparison.
  for (Warning& warning : estimate(result.start, 3, 1).second) {
    if (warning.kind == Warning::Kind::tolerance_missed) continue;
    result.warnings.push_back({warning.kind, "at the starting design, " + warning.message});
  }
}

void add_search_warnings(const OptimizeOptions& options, Optimum& result) {
  if (options.method.estimator == Estimator::nested) {
    result.warnings.push_back({Warning::Kind::biased,
                               "the search followed the nested estimator's biased gradient, so the "
                               "design may not be optimal; its EIG is estimated without bias"});
  }
  const auto* ascent = std::get_if<Ascent>(&options.search);
  if (result.stop_reason != StopReason::converged && (ascent == nullptr || ascent->stop_in_noise)) {
    result.warnings.push_back(
        {Warning::Kind::not_converged, "the search " + std::string(describe(result.stop_reason)) +
                                           " before it converged: a better design may exist"});
  }
}

Optimum run_search(const Problem& problem, std::span<const double> start, const Region& region,
                   const OptimizeOptions& options) {
  Optimum result;
  result.start.design.assign(start.begin(), start.end());
  region.snap(result.start.design);

  Supervisor supervisor(options, problem.team(), result.effort);
  Oracle oracle(problem, options.method, options.seed, result.effort);
  Journal journal(
      options.checkpoints, supervisor, [&](Archive& archive) { archive(supervisor, oracle); },
      [&] { return identity_of(problem, result.start.design, region, options); });
  const SearchContext context{region, oracle, supervisor, journal};

  if (const auto* ascent = std::get_if<Ascent>(&options.search)) {
    result.design = polish_on_grid(ascend(result.start.design, *ascent, context), context);
  } else {
    SearchResult found = search_globally(problem, result.start.design, options, context);
    result.design = std::move(found.design);
    result.local_optima = std::move(found.local_optima);
  }
  result.iterations = supervisor.iterations();
  result.stop_reason = supervisor.reason();
  rate(problem, options, context, result);
  journal.finish();

  if (supervisor.cancelled()) result.stop_reason = StopReason::callback;
  add_search_warnings(options, result);
  if (const auto warning = oracle.hard_edge()) result.warnings.push_back(*warning);
  result.effort.seconds = supervisor.seconds();
  return result;
}

}  // namespace

OptimizeOptions OptimizeOptions::goda2022() {
  return {.method = Method::goda2022(), .search = Ascent{}};
}

Optimum optimize(const Problem& problem, std::span<const double> start, const Region& region,
                 const OptimizeOptions& options) {
  return together(problem.team(), [&] {
    require_design("start", start, problem.design_size());
    require_size("the region", region.bounds().size(), problem.design_size());
    check(options, region);
    return run_search(problem, start, region, options);
  });
}

}  // namespace lindley
