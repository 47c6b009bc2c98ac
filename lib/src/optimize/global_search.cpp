#include "optimize/global_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "optimize/climber.hpp"
#include "optimize/explorer.hpp"
#include "optimize/grid.hpp"
#include "optimize/tolerance.hpp"

namespace lindley::detail {
namespace {

constexpr std::size_t most_finalists = 5;
constexpr std::size_t most_refined = 2;

class Search {
 public:
  Search(const Problem& problem, const OptimizeOptions& options, const SearchContext& context)
      : context_(context),
        sites_(problem, context.region),
        options_(options),
        tolerance_(options.tolerance, problem),
        prospect_share_(has_score_gradient(problem) ? 0.02 : 0.5),
        oracle_(context.oracle),
        supervisor_(context.supervisor) {}

  SearchResult run(const Design& start) {
    std::vector<Design> finalists;
    for (Summit& summit : explore(start, sites_, std::get<GlobalSearch>(options_.search),
                                  {options_.seed, Purpose::starts}, context_)) {
      if (finalists.size() == most_finalists) break;
      finalists.push_back(polish_on_grid(std::move(summit.design), context_));
    }
    oracle_.tune(finalists.front());

    std::vector<RatedDesign> optima;
    std::vector<Design> contenders = shortlist(finalists, optima);
    const Design unrefined = contenders.front();
    refine(contenders);
    contenders.push_back(unrefined);
    for (Design& design : contenders) design = polish_on_grid(tidied(design), context_);
    contenders.push_back(start);
    Design winner = contenders[judge(contenders)];

    std::erase_if(optima,
                  [&](const RatedDesign& other) { return sites_.resembles(other.design, winner); });
    return {std::move(winner), std::move(optima)};
  }

 private:
  /// Samples until each design is clearly behind the best, or its distance is known to a
  /// `multiple` of the tolerance.
  Replicates contest(std::span<const Design> designs, double multiple) {
    constexpr std::size_t sample_limit = 1U << 18U;
    const std::uint64_t before = oracle_.inner_samples();
    Replicates replicates = oracle_.contest(designs);
    bool open = true;
    const auto note = context_.journal.stage("contest", replicates, open);
    while (open) {
      replicates.extend();
      open = false;
      const double precision = multiple * tolerance_.after(oracle_.inner_samples() - before);
      const std::size_t best = replicates.best();
      for (std::size_t c = 0; c < designs.size(); ++c) {
        const auto [lead, se] = replicates.difference(best, c);
        if (lead > 3 * se) replicates.retire(c);
        open = open || (se > precision && lead <= 3 * se);
      }
      supervisor_.report(designs[best], replicates.eig(best).mean, 0.65);
      open = open && supervisor_.running() && replicates.samples() < sample_limit;
      note();
    }
    return replicates;
  }

  /// Rates the finalists, best first, and returns those that refining could still make the best.
  std::vector<Design> shortlist(std::span<const Design> finalists,
                                std::vector<RatedDesign>& rated) {
    const Replicates replicates = contest(finalists, 3);
    std::vector<std::size_t> ranking(finalists.size());
    std::iota(ranking.begin(), ranking.end(), 0);
    const std::size_t best = replicates.best();
    std::stable_sort(ranking.begin(), ranking.end(), [&](std::size_t a, std::size_t b) {
      return replicates.difference(a, best).mean > replicates.difference(b, best).mean;
    });

    constexpr double gain_from_refining = 0.005;
    std::vector<Design> contenders;
    for (const std::size_t c : ranking) {
      const auto [lead, se] = replicates.difference(best, c);
      const MeanAndError top = replicates.eig(best);
      rated.push_back({finalists[c], top.mean - lead, std::hypot(top.se, se)});
      if (contenders.size() < most_refined && lead < 2 * se + gain_from_refining) {
        contenders.push_back(finalists[c]);
      }
    }
    return contenders;
  }

  /// Stochastic ascent on the unbiased gradient, for all designs in step.
  void refine(std::vector<Design>& designs) {
    constexpr int least_steps = 6;
    constexpr int most_steps_per_batch = 12;
    constexpr std::uint64_t largest_batch = 1U << 20U;
    std::vector<Climber> climbers;
    climbers.reserve(designs.size());
    for (const Design& design : designs) climbers.emplace_back(design, context_.region, 0.05);

    const std::uint64_t before = oracle_.inner_samples();
    std::uint64_t batch = 160;
    int steps = 0;
    int steps_at_batch = 0;
    bool settled = false;
    const auto note =
        context_.journal.stage("refine", designs, climbers, batch, steps, steps_at_batch, settled);
    while (supervisor_.running() && !settled) {
      const std::vector<Estimate> estimates = oracle_.gradients(designs, batch);
      bool lost_in_noise = true;
      double prospect = 0;
      for (std::size_t c = 0; c < designs.size(); ++c) {
        climbers[c].step(estimates[c], context_.region);
        designs[c] = climbers[c].design();
        lost_in_noise = lost_in_noise && climbers[c].lost_in_noise();
        prospect = std::max(prospect, climbers[c].prospect());
      }
      supervisor_.count(designs.front(), estimates.front().eig, 0.7);
      const double worth_chasing =
          prospect_share_ * tolerance_.after(oracle_.inner_samples() - before);
      settled = ++steps >= least_steps && prospect < worth_chasing;
      if (!settled && ++steps_at_batch >= (lost_in_noise ? 3 : most_steps_per_batch)) {
        if (batch >= largest_batch) supervisor_.give_up();
        batch *= 2;
        steps_at_batch = 0;
        for (Climber& climber : climbers) climber.scale_reach(lost_in_noise ? std::sqrt(0.5) : 1);
      }
      note();
    }
  }

  /// Replicates that differ only by noise are made equal, unless that costs information.
  Design tidied(const Design& design) {
    const std::vector<Design> both{design, sites_.tidied(design)};
    const std::vector<Estimate> sketches = oracle_.sketch(both, Output::value);
    return both[sketches[1].eig > sketches[0].eig - tolerance_.wanted / 2 ? 1 : 0];
  }

  /// The last design is the given one, which wins unless it is clearly beaten.
  std::size_t judge(std::span<const Design> designs) {
    const Replicates replicates = contest(designs, 2);
    const std::size_t given = designs.size() - 1;
    const auto [lead, se] = replicates.difference(replicates.best(), given);
    return lead > 2 * se ? replicates.best() : given;
  }

  const SearchContext& context_;
  Sites sites_;
  const OptimizeOptions& options_;
  Tolerance tolerance_;
  /// Of the tolerance, below which refining ends. The prospect looks only one step ahead, which is
  /// too little where a poor sketch has left a long way to go.
  double prospect_share_;
  Oracle& oracle_;
  Supervisor& supervisor_;
};

}  // namespace

SearchResult search_globally(const Problem& problem, const Design& start,
                             const OptimizeOptions& options, const SearchContext& context) {
  return Search(problem, options, context).run(start);
}

}  // namespace lindley::detail
