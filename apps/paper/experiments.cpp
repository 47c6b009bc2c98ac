#include "paper/experiments.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "paper/pk_case.hpp"
#include "paper/test_case.hpp"

namespace lindley::paper {
namespace {

TestCaseResults::Site measure_site(const std::string& name, double design, const Budget& budget,
                                   Runner& runner) {
  const auto decay = [&](Coupling coupling, std::string_view kind) {
    return measure_decay(test_case::problem(), {design}, test_case::multilevel(coupling),
                         budget.test_level_samples,
                         fmt::format("test case, {} levels at {}", kind, name), runner);
  };
  return {name, decay(Coupling::antithetic, "antithetic"), decay(Coupling::naive, "naive")};
}

/// From 1 to `last`, a dozen to the decade.
std::vector<std::uint64_t> geometric_stops(std::uint64_t last) {
  std::vector<std::uint64_t> stops;
  for (std::uint64_t stop = 1; stop < last; stop += 1 + stop / 5) stops.push_back(stop);
  stops.push_back(last);
  return stops;
}

/// Stratifying the outer samples keeps the mean and takes away most of the variance.
Measured gradient_at_optimum(Method method, std::uint64_t samples, std::uint64_t seed) {
  method.sampling = Sampling::stratified;
  const Evaluation result =
      evaluate(test_case::problem(), Design{test_case::optimum},
               {.method = method, .gradient = true, .samples = samples, .seed = seed});
  return {result.gradient[0], result.gradient_se[0]};
}

TestCaseResults::Ascents run_test_ascents(const std::string& estimator, const Method& method,
                                          const Budget& budget, Runner& runner) {
  const double inner_samples = mean_inner_samples(method);
  const auto affordable = [&](std::uint64_t cost) {
    return static_cast<std::uint64_t>(static_cast<double>(cost) / inner_samples);
  };
  const std::vector<std::uint64_t> stops = geometric_stops(affordable(budget.test_cost));

  TestCaseResults::Ascents result{estimator, {}, Curves(budget.runs), Curves(budget.runs), {}};
  for (const auto stop : stops) result.cost.push_back(inner_samples * static_cast<double>(stop));
  runner.run("test case, runs of " + estimator, budget.runs, [&](auto run, auto seed) {
    const OptimizeOptions options{.method = method, .search = test_case::ascent(), .seed = seed};
    for (const Design& design : trace_ascent(test_case::problem(), {test_case::start},
                                             test_case::region(), options, stops)) {
      result.designs[run].push_back(design[0]);
      result.squared_errors[run].push_back(std::pow(design[0] - test_case::optimum, 2));
    }
  });
  runner.run("test case, bias of " + estimator, 1, [&](auto, auto seed) {
    // A large bias needs few samples, so none gets more outer samples than M = 16.
    const auto samples =
        std::min(affordable(budget.test_bias_samples), budget.test_bias_samples / 16);
    result.gradient_at_optimum = gradient_at_optimum(method, samples, seed);
  });
  return result;
}

/// 0, 500, 1000 and so on, in a run of 10000.
std::vector<std::uint64_t> eig_stops(const Budget& budget) {
  constexpr std::uint64_t intervals = 20;
  std::vector<std::uint64_t> stops;
  for (std::uint64_t i = 0; i <= intervals; ++i) {
    stops.push_back(budget.pk_iterations * i / intervals);
  }
  return stops;
}

std::vector<Design> trace_pk(const Method& method, const std::set<std::uint64_t>& stops,
                             std::uint64_t seed) {
  OptimizeOptions options = OptimizeOptions::goda2022();
  options.method = method;
  options.seed = seed;
  return trace_ascent(pk_case::problem(), pk_case::start(), pk_case::region(), options,
                      std::vector(stops.begin(), stops.end()));
}

/// The seeds of the runs, by the cluster sizes that they lead to.
std::map<std::string, std::vector<std::uint64_t>> sort_pk_runs(const std::string& estimator,
                                                               const Method& method,
                                                               const Budget& budget,
                                                               Runner& runner) {
  std::vector<std::pair<std::string, std::uint64_t>> runs(budget.runs);
  runner.run("PK, cluster sizes of " + estimator, runs.size(), [&](auto run, auto seed) {
    const auto [early, middle, late] =
        three_clusters(trace_pk(method, {budget.pk_short_iterations}, seed).back());
    runs[run] = {fmt::format("{}/{}/{}", early.size, middle.size, late.size), seed};
  });
  std::map<std::string, std::vector<std::uint64_t>> seeds;
  for (const auto& [sizes, seed] : runs) seeds[sizes].push_back(seed);
  return seeds;
}

PkResults::Ascents run_pk_ascents(const std::string& estimator, const Method& method,
                                  const std::vector<std::uint64_t>& snapshots, const Budget& budget,
                                  Runner& runner) {
  std::map<std::string, std::size_t> cluster_sizes;
  std::vector<std::uint64_t> commonest;
  for (const auto& [sizes, seeds] : sort_pk_runs(estimator, method, budget, runner)) {
    cluster_sizes[sizes] = seeds.size();
    if (seeds.size() > commonest.size()) commonest = seeds;
  }

  const std::vector<std::uint64_t> rated = eig_stops(budget);
  std::set<std::uint64_t> stops(rated.begin(), rated.end());
  stops.insert(snapshots.begin(), snapshots.end());
  std::vector<PkResults::Run> runs(std::min(budget.pk_long_runs, commonest.size()));
  runner.run("PK, long runs of " + estimator, runs.size(), [&](auto run, auto) {
    auto stop = stops.begin();
    for (const Design& design : trace_pk(method, stops, commonest[run])) {
      runs[run].designs[*stop++] = design;
    }
  });

  std::vector<Measured> eigs(runs.size() * rated.size());
  runner.run("PK, EIG along the runs of " + estimator, eigs.size(), [&](auto job, auto seed) {
    const std::uint64_t stop = rated[job % rated.size()];
    // The table compares the two ends with figures that are given to 0.001.
    const bool tabled = stop == 0 || stop == budget.pk_iterations;
    const Evaluation result =
        evaluate(pk_case::problem(), runs[job / rated.size()].designs.at(stop),
                 {.tolerance = budget.pk_tolerance / (tabled ? 3 : 1), .seed = seed});
    eigs[job] = {result.eig, result.eig_se};
  });
  for (std::size_t job = 0; job < eigs.size(); ++job) {
    runs[job / rated.size()].eigs[rated[job % rated.size()]] = eigs[job];
  }
  return {estimator, cluster_sizes, runs};
}

double published_eig_se(const Budget& budget, std::uint64_t seed) {
  constexpr double published_samples = 1e7;  // a million in each of ten runs
  const std::uint64_t samples = budget.pk_level_samples;
  const Evaluation result =
      evaluate(pk_case::problem(), pk_case::start(),
               {.method = Method::goda2022(), .samples = samples, .seed = seed});
  return result.eig_se * std::sqrt(static_cast<double>(samples) / published_samples);
}

}  // namespace

TestCaseResults run_test_case(const Budget& budget, Runner& runner) {
  TestCaseResults results;
  results.sites = {measure_site("the start", test_case::start, budget, runner),
                   measure_site("the optimum", test_case::optimum, budget, runner)};
  results.multilevel = run_test_ascents("MLMC", results.sites[0].antithetic.method, budget, runner);
  for (std::uint64_t inner = 1; inner <= 64; inner *= 2) {
    results.nested.push_back(run_test_ascents(fmt::format("nested M = {}", inner),
                                              test_case::nested(inner), budget, runner));
  }
  return results;
}

PkResults run_pk_case(const Budget& budget, Runner& runner) {
  const std::uint64_t last = budget.pk_iterations;
  PkResults results;
  results.snapshots = {0, last / 100, last / 20, last / 10, last / 2, last};
  results.nested =
      run_pk_ascents("nested M = 1", Method::nested(1), results.snapshots, budget, runner);
  results.multilevel =
      run_pk_ascents("MLMC", Method::goda2022(), results.snapshots, budget, runner);

  for (const std::uint64_t iteration : {std::uint64_t{0}, last / 2, last}) {
    results.decays[iteration] = measure_decay(
        pk_case::problem(), results.multilevel.long_runs.front().designs.at(iteration),
        Method::goda2022(), budget.pk_level_samples,
        fmt::format("PK, levels at iteration {}", iteration), runner);
  }
  runner.run("PK, the error of the published EIGs", 1,
             [&](auto, auto seed) { results.published_eig_se = published_eig_se(budget, seed); });
  return results;
}

TestCaseResults::Ascents without_strays(const TestCaseResults::Ascents& ascents) {
  TestCaseResults::Ascents kept = ascents;
  kept.designs.clear();
  kept.squared_errors.clear();
  for (std::size_t run = 0; run < ascents.designs.size(); ++run) {
    if (!test_case::is_near(ascents.designs[run].back(), test_case::optimum)) continue;
    kept.designs.push_back(ascents.designs[run]);
    kept.squared_errors.push_back(ascents.squared_errors[run]);
  }
  return kept;
}

double mean_inner_samples(const Method& filled_in) {
  const auto first = static_cast<double>(filled_in.inner_samples.value());
  if (filled_in.estimator == Estimator::nested) return first;
  const double base = filled_in.base_share.value();
  const double ratio = std::exp2(-filled_in.level_decay.value());
  return first * (base + (1 - base) * 2 * (1 - ratio) / (1 - 2 * ratio));
}

// The spread of a few runs can fall by chance below the error that each estimate is known to have.
Measured mean_eig(const PkResults::Ascents& ascents, std::uint64_t iteration) {
  const auto& runs = ascents.long_runs;
  const Measured eig = mean_over(runs, [&](auto& run) { return run.eigs.at(iteration).value; });
  const Measured error = mean_over(runs, [&](auto& run) { return run.eigs.at(iteration).se; });
  return {eig.value, std::fmax(eig.se, error.value / std::sqrt(runs.size()))};
}

}  // namespace lindley::paper
