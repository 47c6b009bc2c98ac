// How good a design a search finds, and how soon. The time is that of `lindley optimize`, with its
// precision table and windows.
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include "benchmarks/benchmarks.hpp"
#include "probes/timing.hpp"
#include "subjects/studies.hpp"

namespace lindley::perf {
namespace {

struct Milestone {
  std::uint64_t iteration;
  double seconds;
  std::vector<double> design;
};

struct Searches {
  std::vector<double> seconds;
  std::vector<double> eigs;
  std::vector<Milestone> path;  ///< of the first seed, at iterations a fifth apart, then its end
};

double rating(const Subject& subject, const std::vector<double>& design, double tolerance) {
  return evaluate(subject.problem, design, {.tolerance = tolerance}).eig;
}

/// A design is rated afresh if the search's own rating misses `tolerance`. A slow search is not
/// repeated.
Searches search_with_seeds(const Subject& subject, const std::vector<study::Change>& method,
                           std::uint64_t seeds, double tolerance) {
  constexpr double slow_seconds = 4;
  const study::Study study = subject.study.with(method);
  study::OptimizeOptions options;
  Searches result;
  for (options.seed = 1; options.seed <= seeds; ++options.seed) {
    std::vector<Milestone> path;
    const double start = now();
    options.control.callback = [&](const Progress& at) {
      if (at.iteration > (path.empty() ? 0 : path.back().iteration * 6 / 5)) {
        path.push_back({at.iteration, now() - start, {at.design.begin(), at.design.end()}});
      }
      return true;
    };
    const study::Optimum best = optimize(study, options);
    result.seconds.push_back(now() - start);
    std::vector<double> design = best.times;
    for (const study::DoseVariable& it : best.dose_variables) design.push_back(it.value);
    result.eigs.push_back(tolerance < best.eig_se ? rating(subject, design, tolerance) : best.eig);
    path.push_back({best.iterations + 1, result.seconds.back(), design});
    if (result.path.empty()) result.path = path;
    if (result.seconds.back() > slow_seconds) break;
  }
  return result;
}

Table table_of_searches(const std::string& name, const std::string& title,
                        const std::string& label) {
  return {.name = name,
          .title = title,
          .labels = {label},
          .columns = {{"seeds"},
                      {.name = "lowest EIG", .digits = 5},
                      {.name = "highest EIG", .digits = 5},
                      time_column("median s"),
                      {"worst s"},
                      {"time ratio"}}};
}

/// The first row is the base of the time ratios.
void add_searches(Table& table, const std::string& name, const Searches& searches) {
  const double seconds = median(searches.seconds);
  const double base = table.rows.empty() ? seconds : table.value(table.rows.front(), "median s");
  const auto [lowest, highest] = std::ranges::minmax(searches.eigs);
  table.rows.push_back({{name},
                        {1.0 * searches.eigs.size(), lowest, highest, seconds,
                         std::ranges::max(searches.seconds), seconds / base}});
}

double seconds_to(double eig, const std::string& method, const Table& progress) {
  for (const Record& row : progress.rows) {
    if (row.labels.front() == method && progress.value(row, "EIG") >= eig)
      return progress.value(row, "seconds");
  }
  return NAN;
}

}  // namespace

Tables search(const Settings& settings) {
  Table results =
      table_of_searches("search", "Searches on ryan, each result rated afresh", "method");
  Table goals{.name = "design",
              .title = "Seconds until the search first holds a design of a given EIG",
              .labels = {"method"},
              .columns = {time_column("4.4"), time_column("4.53"), time_column("4.609")}};
  Table progress{.name = "design-curves",
                 .title = "The EIG of the design so far",
                 .labels = {"method", "iteration"},
                 .columns = {{"seconds"}, {.name = "EIG", .digits = 4}},
                 .charts = {{"seconds", "EIG", false}},
                 .printed = false};
  const Subject ryan = load("ryan");
  for (const auto& [method, seeds] :
       {std::pair("default", 10U), {"goda2022", 1U}, {"nested M=1", 1U}}) {
    std::vector<study::Change> keys{
        {"method.iterations", std::to_string(settings.scaled(Limits{}.iterations))}};
    const std::string_view name = method;
    if (name != "default") keys.push_back({"method.preset", "goda2022"});
    if (name == "nested M=1") keys.push_back({"method.estimator", "nested"});
    const Searches searches =
        search_with_seeds(ryan, keys, settings.scaled(seeds), settings.quick ? 1e-3 : 2e-4);
    add_searches(results, method, searches);
    for (const auto& [iteration, seconds, design] : searches.path) {
      progress.rows.push_back(
          {{method, std::to_string(iteration)}, {seconds, rating(ryan, design, 1e-3)}});
    }
    Record& row = goals.rows.emplace_back(Record{{method}, {}});
    for (const Column& goal : goals.columns) {
      row.values.push_back(seconds_to(std::stod(goal.name), method, progress));
    }
  }
  return {results, goals, progress};
}

Tables studies(const Settings& settings) {
  std::set<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator(LINDLEY_STUDIES)) {
    if (file.path().extension() == ".toml") names.insert(file.path().stem());
  }
  names.erase("ryan");
  names.erase("ryan-goda2022");
  if (settings.quick) names = {"warfarin"};

  Table table = table_of_searches("studies", "The default search on each shipped study", "study");
  const auto add = [&](const std::string& name) {
    add_searches(table, name, search_with_seeds(load(name), {}, settings.scaled(3), INFINITY));
  };
  add("ryan");
  std::ranges::for_each(names, add);
  return {table};
}

}  // namespace lindley::perf
