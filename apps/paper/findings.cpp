#include "paper/findings.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "paper/test_case.hpp"

namespace lindley::paper {
namespace {

Verdict agrees_if(bool condition) { return condition ? Verdict::agrees : Verdict::differs; }

/// The paper's fit is as noisy as ours would be on its number of samples.
Finding compare_beta(const std::string& place, double published, const Decay& decay,
                     const std::string& explanation = {}) {
  const double share = static_cast<double>(decay.samples) / full_budget.pk_level_samples;
  Finding finding = compare("beta at " + place, {published, 2, decay.beta.se * std::sqrt(share)},
                            decay.beta, explanation);
  const auto [least, most] = std::ranges::minmax(decay.batch_betas);
  finding.ours += fmt::format(" [{:.2f}, {:.2f}]", least, most);
  return finding;
}

Finding compare_cost(double published, const Decay& decay) {
  return compare("MLMC: mean inner samples", {published, 2}, {mean_inner_samples(decay.method)});
}

Finding naive_beta(const TestCaseResults::Site& site) {
  const Measured beta = site.naive.deep_beta;
  return {"naive coupling, levels 5 to 10: beta at " + site.name, "about 1 or less", to_text(beta),
          agrees_if(beta.value <= 1.1)};
}

Measured final_design(const TestCaseResults::Ascents& ascents) {
  return mean_over(ascents.designs, [](const auto& path) { return path.back(); });
}

Measured order_of_convergence(const TestCaseResults::Ascents& ascents) {
  return power_law_exponent(ascents.cost, ascents.squared_errors);
}

Finding all_converge(const TestCaseResults::Ascents& all, std::size_t converged) {
  Finding finding{"MLMC: runs that reach the optimum", "all",
                  fmt::format("{} of {}", converged, all.designs.size())};
  if (converged == all.designs.size()) return finding;
  finding.verdict = Verdict::differs;
  finding.note = fmt::format(
      "The long first steps can throw a run out to where the EIG is flat. The next two rows leave "
      "such runs out; over all runs they are {} and {}.",
      to_text(final_design(all)), to_text(order_of_convergence(all)));
  return finding;
}

Finding runs_away(const TestCaseResults::Ascents& ascents) {
  const Measured design = final_design(ascents);
  return {ascents.estimator + ": final design", "runs away from 1.5", to_text(design),
          agrees_if(design.value - significant * design.se > test_case::start)};
}

Finding stays_put(const TestCaseResults::Ascents& ascents) {
  const Measured design = final_design(ascents);
  return {ascents.estimator + ": final design", "stays near 1.5", to_text(design),
          agrees_if(test_case::is_near(design.value, test_case::start))};
}

Finding smaller_bias(const TestCaseResults::Ascents& ascents, Measured previous) {
  const Measured bias = ascents.gradient_at_optimum;
  const double fall = std::abs(previous.value) - std::abs(bias.value);
  const double noise = significant * std::hypot(previous.se, bias.se);
  Finding finding{ascents.estimator + ": gradient at the optimum", "not 0; shrinks with M",
                  to_text(bias), agrees_if(fall > 0)};
  if (std::abs(bias.value) <= significant * bias.se) {
    finding.verdict = Verdict::unresolved;
    finding.note = "This budget cannot tell the bias from zero.";
  } else if (std::abs(fall) <= noise) {
    finding.verdict = Verdict::unresolved;
    finding.note = "There is a bias, but this budget cannot tell it from that at half the M.";
  }
  return finding;
}

struct PublishedPkRuns {
  std::string_view sizes;
  std::array<double, 3> centres;
  std::array<double, 3> centre_sds;  ///< between the ten runs
  double last_width;                 ///< in the one run that is shown
  double eig;
};

constexpr PublishedPkRuns published_nested{
    "3/5/7", {0.385, 4.442, 20.202}, {0.003, 0.008, 0.006}, 0.12, 4.535};
constexpr PublishedPkRuns published_multilevel{
    "3/6/6", {0.367, 4.652, 20.699}, {0.010, 0.018, 0.017}, 0.04, 4.544};

Finding cluster_sizes(const PkResults::Ascents& ascents, std::string_view published) {
  const auto& counts = ascents.cluster_sizes;
  std::string ours;
  for (const auto& [sizes, count] : counts) {
    ours += fmt::format("{}{} in {}", ours.empty() ? "" : ", ", sizes, count);
  }
  const bool same = counts.size() == 1 && counts.begin()->first == published;
  return {ascents.estimator + ": cluster sizes",
          fmt::format("{} in {}", published, full_budget.runs), ours, agrees_if(same),
          same ? ""
               : "Noise in the first iterations decides which cluster a time joins. The rows below "
                 "are for the commonest sizes."};
}

std::vector<double> of_cluster(const PkResults::Ascents& ascents, std::size_t cluster,
                               double Cluster::*field) {
  std::vector<double> values(ascents.long_runs.size());
  std::ranges::transform(ascents.long_runs, values.begin(), [&](const PkResults::Run& run) {
    return three_clusters(run.designs.rbegin()->second)[cluster].*field;
  });
  return values;
}

void add_pk_runs(std::vector<Finding>& found, const PkResults::Ascents& ascents,
                 const PublishedPkRuns& published, double eig_se) {
  const std::string& name = ascents.estimator;
  found.push_back(cluster_sizes(ascents, published.sizes));
  for (std::size_t k = 0; k < published.centres.size(); ++k) {
    const double se = published.centre_sds[k] / std::sqrt(full_budget.runs);
    found.push_back(compare(fmt::format("{}: centre of cluster {}", name, k + 1),
                            {published.centres[k], 3, se},
                            mean_and_se(of_cluster(ascents, k, &Cluster::centre))));
  }
  const Measured width = mean_and_se(of_cluster(ascents, 2, &Cluster::width));
  const double sd_of_one_run = width.se * std::sqrt(ascents.long_runs.size());
  found.push_back(
      compare(name + ": width of cluster 3", {published.last_width, 2, sd_of_one_run}, width));
  const std::uint64_t last = ascents.long_runs.front().eigs.rbegin()->first;
  found.push_back(
      compare(name + ": final EIG", {published.eig, 3, eig_se}, mean_eig(ascents, last)));
}

/// The published p is the least that ten runs of each can give: the centres never overlap.
Finding centres_apart(const PkResults& results, std::size_t cluster) {
  const std::vector<double> nested = of_cluster(results.nested, cluster, &Cluster::centre);
  const std::vector<double> multilevel = of_cluster(results.multilevel, cluster, &Cluster::centre);
  const double p = rank_sum_p_value(nested, multilevel);
  const double least_p =
      rank_sum_p_value(std::vector(nested.size(), 0.0), std::vector(multilevel.size(), 1.0));

  Finding finding{fmt::format("Wilcoxon p between the centres of cluster {}", cluster + 1),
                  "about 1e-05", fmt::format("{:.2g}", p)};
  if (p > least_p) {
    finding.verdict = Verdict::differs;
    finding.note = "The centres of the two estimators overlap.";
  } else if (std::min(nested.size(), multilevel.size()) < full_budget.runs) {
    finding.verdict = Verdict::unresolved;
    finding.note = fmt::format(
        "As in the paper the centres do not overlap, but {} and {} runs allow no smaller p.",
        nested.size(), multilevel.size());
  }
  return finding;
}

}  // namespace

Section findings(const TestCaseResults& results) {
  const auto& [start, optimum] = results.sites;
  const TestCaseResults::Ascents& multilevel = results.multilevel;
  const TestCaseResults::Ascents converged = without_strays(multilevel);
  const double gain = test_case::eig(test_case::optimum) - test_case::eig(test_case::start);

  std::vector<Finding> found{
      compare("EIG to be gained (closed form)", {0.0148, 4}, {gain}),
      compare_beta(start.name, 1.64, start.antithetic),
      compare_beta(optimum.name, 1.63, optimum.antithetic),
      naive_beta(start),
      naive_beta(optimum),
      compare_cost(2.21, start.antithetic),
      all_converge(multilevel, converged.designs.size()),
      compare("MLMC: final design", {1.048, 3}, final_design(converged)),
      compare("MLMC: power of t in the squared error", {-1.12, 2}, order_of_convergence(converged),
              fmt::format("Our fit ends at M t = {:.0f}, the paper's at {}.",
                          multilevel.cost.back(), full_budget.test_cost)),
      {"MLMC: gradient at the optimum", "0", to_text(multilevel.gradient_at_optimum),
       agrees_if(std::abs(multilevel.gradient_at_optimum.value) <=
                 significant * multilevel.gradient_at_optimum.se)},
      runs_away(results.nested[0]),
      stays_put(results.nested[1])};
  for (std::size_t i = 1; i < results.nested.size(); ++i) {
    found.push_back(smaller_bias(results.nested[i], results.nested[i - 1].gradient_at_optimum));
  }
  return {"Test case", found};
}

Section findings(const PkResults& results) {
  std::vector<Finding> found{compare("EIG at the start", {3.774, 3, results.published_eig_se},
                                     mean_eig(results.multilevel, 0)),
                             compare_cost(1.34, results.decays.at(0))};
  add_pk_runs(found, results.multilevel, published_multilevel, results.published_eig_se);
  add_pk_runs(found, results.nested, published_nested, results.published_eig_se);
  for (std::size_t cluster = 0; cluster < 3; ++cluster) {
    found.push_back(centres_apart(results, cluster));
  }
  auto decay = results.decays.begin();
  for (const double published : {0.80, 1.36, 1.47}) {
    found.push_back(compare_beta(
        fmt::format("iteration {}", decay->first), published, decay->second,
        "Rare huge corrections carry this fit, so it varies more than its error suggests."));
    ++decay;
  }
  return {"Pharmacokinetic model", found};
}

}  // namespace lindley::paper
