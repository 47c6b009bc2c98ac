#include "lindley/optimize.hpp"

#include <cmath>
#include <string>
#include <utility>

#include "lindley/error.hpp"
#include "multilevel/pilot.hpp"
#include "multilevel/rough.hpp"
#include "multilevel/verified.hpp"
#include "optimize/ascent.hpp"
#include "optimize/global_search.hpp"
#include "optimize/grid.hpp"
#include "optimize/resume/identity.hpp"
#include "optimize/sites.hpp"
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

Optimum unrated(Design start) {
  Optimum result;
  result.eig = result.eig_se = NAN;
  result.start = {std::move(start), NAN, NAN};
  return result;
}

/// One call of `optimize`: the search, and then the estimates of what it found.
class Run {
 public:
  Run(const Problem& problem, Design start, const Region& region, const OptimizeOptions& options)
      : problem_(problem),
        region_(region),
        options_(options),
        tolerance_(options.tolerance, problem),
        result_(unrated(std::move(start))),
        model_(problem, options.seed, result_.effort),
        supervisor_(options, problem.team(), result_.effort),
        journal_(
            options.checkpoints, supervisor_,
            [this](Archive& archive) { archive(supervisor_, *oracle_); },
            [&] { return identity_of(problem, result_.start.design, region, options); },
            model_.is_exact()) {}

  Optimum operator()() && {
    const bool finished = finishes([this] {
      search();
      rate();
    });
    journal_.finish();
    if (!finished) wind_up();

    if (supervisor_.cancelled()) result_.stop_reason = StopReason::callback;
    add_search_warnings(options_, result_);
    if (const auto warning = oracle_ ? oracle_->hard_edge() : std::nullopt)
      result_.warnings.push_back(*warning);
    result_.effort.seconds = supervisor_.seconds();
    return std::move(result_);
  }

 private:
  void search() {
    Design origin = result_.start.design;
    if (const std::optional<Design> inherited = journal_.origin()) {
      origin = *inherited;
      region_.snap(origin);
    }
    const auto* ascent = std::get_if<Ascent>(&options_.search);
    model_.verify(origin, Output::value, tolerance_.acceptable, side_samples);
    // The global search goes everywhere, and the model may err only far from the start.
    Stream stream({options_.seed, Purpose::verification});
    for (int probe = 0; probe < 2 && ascent == nullptr && !model_.is_exact(); ++probe) {
      model_.verify(Sites(problem_, region_).scatter(stream, false), Output::value,
                    tolerance_.acceptable, side_samples);
    }

    searched_ = model_.problem();
    oracle_.emplace(*searched_, options_.method, options_.seed, result_.effort);
    const SearchContext context{region_, *oracle_, supervisor_, journal_};
    if (ascent != nullptr) {
      result_.design = polish_on_grid(ascend(origin, *ascent, context), context);
    } else {
      SearchResult found = search_globally(*searched_, origin, options_, context);
      result_.design = std::move(found.design);
      result_.local_optima = std::move(found.local_optima);
    }
    result_.iterations = supervisor_.iterations();
    result_.stop_reason = supervisor_.reason();
  }

  /// The result and the start, from fresh samples.
  void rate() {
    const double error = model_.verify(result_.design, Output::value, tolerance_.wanted);
    std::tie(result_.method, result_.warnings) = estimate(result_, 1, 0.8);
    if (error > tolerance_.acceptable) {
      result_.warnings.push_back(
          {Warning::Kind::biased,
           "the search solved the model too coarsely near this design, so a better one may exist: "
           "search again from here. The EIG comes from a finer solve"});
    }
    if (result_.start.design == result_.design) {
      result_.start = result_;
      supervisor_.report(result_.design, result_.eig, 1);
      return;
    }
    // The start is only there for comparison.
    model_.verify(result_.start.design, Output::value, 3 * tolerance_.wanted, side_samples);
    for (Warning& warning : estimate(result_.start, 3, 1).second) {
      if (warning.kind == Warning::Kind::tolerance_missed) continue;
      result_.warnings.push_back({warning.kind, "at the starting design, " + warning.message});
    }
  }

  /// It takes `share` of the progress that is left.
  std::pair<Method, std::vector<Warning>> estimate(RatedDesign& rated, double looseness,
                                                   double share) {
    Engine engine = tuned_engine(model_.problem(), rated.design, rating_method(options_.method),
                                 Output::value, options_.seed, result_.effort);
    const Target target{.tolerance = looseness * tolerance_.acceptable,
                        .wish = looseness * tolerance_.wanted,
                        .budget_for_wish = tolerance_.budget / (looseness * looseness)};
    Rounds rounds(engine, rated.design, target, {options_.seed, Purpose::estimate});
    const double begin = supervisor_.fraction();
    const auto note = journal_.stage("rate", rounds);
    const bool finished = rounds.run([&] {
      const bool goes_on = supervisor_.report(result_.design, supervisor_.last_eig(),
                                              begin + (1 - begin) * share * rounds.fraction());
      if (goes_on) note();
      return goes_on;
    });
    if (!finished) supervisor_.cancel();
    Outcome outcome = model_.covering(rounds.outcome());
    rated.eig = outcome.mean[0];
    rated.eig_se = outcome.se[0];
    return {engine.recipe().method, std::move(outcome.warnings)};
  }

  /// After an interruption: the design so far, and rough figures where there are none yet.
  void wind_up() {
    supervisor_.cancel();
    result_.iterations = supervisor_.iterations();
    if (result_.design.empty()) {
      result_.design = supervisor_.last_design();
      if (result_.design.empty()) result_.design = journal_.design().value_or(result_.start.design);
      region_.snap(result_.design);
    }
    std::vector<Warning> doubts;
    for (RatedDesign* rated : {static_cast<RatedDesign*>(&result_), &result_.start}) {
      if (rated == &result_.start && rated->design == result_.design) *rated = result_;
      if (!std::isnan(rated->eig)) continue;
      if (rated == &result_) result_.method = rough_method();
      std::optional<Outcome> rough = rough_estimate(model_.problem(), rated->design, Output::value,
                                                    options_.seed, result_.effort);
      if (!rough) {
        doubts.push_back({Warning::Kind::few_samples,
                          "the run was interrupted, and the model is too slow for a quick estimate "
                          "of the EIG"});
        break;
      }
      rated->eig = rough->mean[0];
      rated->eig_se = rough->se[0];
      doubts = std::move(rough->warnings);
    }
    result_.warnings.insert(result_.warnings.end(), doubts.begin(), doubts.end());
  }

  const Problem& problem_;
  const Region& region_;
  const OptimizeOptions& options_;
  Tolerance tolerance_;
  Optimum result_;
  Verified model_;
  Supervisor supervisor_;
  Journal journal_;
  std::optional<Problem> searched_;  ///< with the model as it was verified before the search
  std::optional<Oracle> oracle_;
};

}  // namespace

OptimizeOptions OptimizeOptions::goda2022() {
  return {.method = Method::goda2022(), .search = Ascent{}};
}

Optimum optimize(const Problem& problem, std::span<const double> start, const Region& region,
                 const OptimizeOptions& options) {
  return together(problem, [&] {
    require_design("start", start, problem.design_size());
    require_size("the region", region.bounds().size(), problem.design_size());
    check(options, region);
    Design allowed(start.begin(), start.end());
    region.snap(allowed);
    return Run(problem, std::move(allowed), region, options)();
  });
}

}  // namespace lindley
