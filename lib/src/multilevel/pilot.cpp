#include "multilevel/pilot.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <variant>
#include <vector>

#include "multilevel/level_history.hpp"
#include "multilevel/mode_survey.hpp"

namespace lindley::detail {
namespace {

enum Stage : std::uint64_t { modes, proposals, levels };

class Pilot {
 public:
  Pilot(const Problem& problem, std::span<const double> design, const Method& given, Output output,
        Key key, Effort& effort)
      : problem_(problem),
        design_(design),
        given_(given),
        output_(output),
        key_(key),
        effort_(effort),
        recipe_(plain_recipe(given)) {}

  Recipe run() {
    if (const auto* robust = std::get_if<RobustProposal>(&given_.proposal)) {
      if (robust->prior_share != 1) look_for_modes();
      choose_proposal(*robust);
    }
    const bool has_strata =
        given_.estimator == Estimator::multilevel && given_.sampling == Sampling::stratified;
    const bool wants_baseline =
        output_ == Output::gradient && has_score_gradient(problem_, given_.form);
    if (has_strata && (!given_.base_share || !given_.level_decay || wants_baseline))
      choose_shares();
    return recipe_;
  }

 private:
  void look_for_modes() {
    ModeSurvey survey = survey_modes(problem_, design_, key_.child(modes), effort_);
    recipe_.mode_starts = std::move(survey.starts);
    recipe_.missed_entropy = survey.missed_entropy;
    // Finding the modes costs as much as dozens of inner samples.
    if (!recipe_.mode_starts.empty() && recipe_.uses_laplace_control() && !given_.inner_samples) {
      recipe_.method.inner_samples = 64;
    }
  }

  /// Tries ever more defensive proposals, until the weights are as even as that one can expect.
  /// Evenness, the effective share of the inner samples, is measured well by a few samples. The
  /// variance is not: it comes from rare posteriors that a light-tailed proposal misses.
  void choose_proposal(const RobustProposal& fixed) {
    struct Option {
      RobustProposal proposal;
      double good_enough;
    };
    static constexpr std::array<Option, 4> ladder{
        {{{2, 10, 0.02}, 0.87}, {{3, 4, 0.05}, 0.7}, {{4, 2, 0.1}, 0.4}, {{4, 2, 0.6}, 0}}};

    if (fixed.scoring_steps && fixed.degrees_of_freedom && fixed.prior_share) return;
    double previous = 0;
    for (const auto& [proposal, good_enough] :
         std::span(ladder).subspan(recipe_.mode_starts.empty() ? 0 : 2)) {
      Recipe trial = recipe_;
      trial.method.proposal = RobustProposal{
          fixed.scoring_steps ? fixed.scoring_steps : proposal.scoring_steps,
          fixed.degrees_of_freedom ? fixed.degrees_of_freedom : proposal.degrees_of_freedom,
          fixed.prior_share ? fixed.prior_share : proposal.prior_share};
      const double found = evenness(trial);
      if (good_enough == 0 && found < previous) break;  // the prior must earn its large share
      recipe_ = std::move(trial);
      if (found >= good_enough) break;
      previous = found;
    }
  }

  double evenness(Recipe trial) {
    constexpr std::uint64_t inner = 32;
    constexpr std::array<std::uint64_t, 1> outer{64};
    trial.method.estimator = Estimator::nested;
    trial.method.inner_samples = inner;
    const Plan plan = fixed_plan(outer, 0);
    Engine engine(problem_, std::move(trial), Output::value, effort_);
    return 1 / engine.run({design_, &plan, key_.child(proposals)}).front().mean(Tally::waste);
  }

  /// Shares go as sqrt(variance / cost), which gives the least variance for the work.
  void choose_shares() {
    constexpr std::array<std::uint64_t, 3> counts{256, 64, 32};
    constexpr std::size_t scrambles = 8;
    const Plan plan = fixed_plan(counts, scrambles);
    Engine engine(problem_, recipe_, output_, effort_);
    const Tallies tallies = engine.run({design_, &plan, key_.child(levels)});
    LevelHistory history(engine);
    history.add(plan, tallies);
    recipe_.baseline = combine(plan, tallies).mean[0];

    const Plan base = fixed_plan(std::span(counts).first(1), scrambles);
    const Moments sobol = combine(base, std::span(tallies).last(scrambles));

    // The value and the other outputs have unrelated units, so each is measured against its own
    // best.
    std::vector<double> variances(counts.size());
    std::vector<double> costs;
    for (const Tally& level : history.levels()) costs.push_back(level.mean(Tally::evaluations));
    for (const Part part : {Part::value, Part::vector}) {
      std::vector<double> own;
      for (const Tally& level : history.levels()) own.push_back(variance(level, part));
      const auto outputs = part == Part::value ? std::span(sobol.variance).first(1)
                                               : std::span(sobol.variance).subspan(1);
      own[0] =
          static_cast<double>(counts[0]) * std::accumulate(outputs.begin(), outputs.end(), 0.0);
      double best = 0;
      for (std::size_t l = 0; l < own.size(); ++l) best += std::sqrt(own[l] * costs[l]);
      for (std::size_t l = 0; l < own.size() && best > 0; ++l)
        variances[l] += own[l] / (best * best);
    }
    set_shares(variances, costs, 1 / history.levels().back().mean(Tally::waste));
  }

  void set_shares(std::span<const double> variances, std::span<const double> costs,
                  double evenness) {
    std::vector<double> head;
    for (std::size_t l = 0; l < costs.size(); ++l) {
      head.push_back(std::sqrt(variances[l] / costs[l]) + 1e-30);
    }
    // The best tau is (beta + 1) / 2. Even weights give beta of 2 or more, and uneven ones less.
    const double decay = given_.level_decay.value_or(evenness > 0.45 ? 1.5 : 1.25);
    // A small pilot misses the rare large corrections, so no level may be much rarer than the last.
    const double least_ratio = evenness > 0.7 ? 0.06 : (evenness > 0.45 ? 0.12 : 0.2);
    head[1] = std::clamp(head[1], head[0] * least_ratio, head[0]);
    head[2] = std::clamp(head[2], head[1] * std::exp2(-decay), head[1] / 2);

    const LevelShares best(head, decay);
    const double base = given_.base_share.value_or(best.at(0));
    head[0] = head[0] * best.from(1) / best.at(0) * base / (1 - base);
    recipe_.shares = LevelShares(head, decay);
    recipe_.method.level_decay = decay;
    recipe_.method.base_share = base;
  }

  const Problem& problem_;
  std::span<const double> design_;
  const Method& given_;
  Output output_;
  Key key_;
  Effort& effort_;
  Recipe recipe_;
};

}  // namespace

Recipe run_pilot(const Problem& problem, std::span<const double> design, const Method& method,
                 Output output, Key key, Effort& effort) {
  check(method);
  return Pilot(problem, design, method, output, key, effort).run();
}

Engine tuned_engine(const Problem& problem, std::span<const double> design, const Method& method,
                    Output output, std::uint64_t seed, Effort& effort) {
  return {problem, run_pilot(problem, design, method, output, {seed, Purpose::pilot}, effort),
          output, effort};
}

}  // namespace lindley::detail
