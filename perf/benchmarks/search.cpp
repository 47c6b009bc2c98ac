// How good a design the search finds, and how soon.
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include <fmt/format.h>

#include "benchmarks.hpp"
#include "subject.hpp"

namespace lindley::perf {
namespace {

struct Searches {
  double median_seconds = 0;
  double worst_seconds = 0;
  double lowest_eig = INFINITY;
  double highest_eig = 0;
};

/// Each design is rated afresh to `tolerance`.
Searches search_with_seeds(const Subject& subject, OptimizeOptions options, std::uint64_t seeds,
                           double tolerance) {
  Searches result;
  std::vector<double> seconds;
  for (options.seed = 1; options.seed <= seeds; ++options.seed) {
    const Optimum optimum = subject.recommend(options);
    const double eig = tolerance < optimum.eig_se
                           ? evaluate(subject.problem, optimum.design, {.tolerance = tolerance}).eig
                           : optimum.eig;
    seconds.push_back(optimum.effort.seconds);
    result.lowest_eig = std::min(result.lowest_eig, eig);
    result.highest_eig = std::max(result.highest_eig, eig);
  }
  std::sort(seconds.begin(), seconds.end());
  result.median_seconds = seconds[seconds.size() / 2];
  result.worst_seconds = seconds.back();
  return result;
}

void print_heading(const char* first) {
  fmt::print("{:<24}{:>12}{:>12}{:>10}{:>10}{:>12}\n", first, "lowest EIG", "highest EIG",
             "median s", "worst s", "time ratio");
}

void print_row(const std::string& name, const Searches& row, const Searches& base) {
  fmt::print("{:<24}{:>12.4f}{:>12.4f}{:>10.3f}{:>10.3f}{:>12.1f}\n", name, row.lowest_eig,
             row.highest_eig, row.median_seconds, row.worst_seconds,
             row.median_seconds / base.median_seconds);
}

}  // namespace

void search() {
  const Subject ryan = load("ryan");
  fmt::print("The Ryan study, with each result rated to 0.0002\n");
  print_heading("search");
  const Searches own = search_with_seeds(ryan, {}, 10, 2e-4);
  print_row("default, 10 seeds", own, own);
  print_row("goda2022, 1 seed", search_with_seeds(ryan, OptimizeOptions::goda2022(), 1, 2e-4), own);
}

void studies() {
  std::set<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator(LINDLEY_STUDIES))
    names.insert(file.path().stem());
  names.erase("ryan-goda2022");
  fmt::print("The default search on each shipped study, over 3 seeds\n");
  print_heading("study");
  const Searches ryan = search_with_seeds(load("ryan"), {}, 3, 1);
  for (const std::string& name : names) {
    print_row(name, name == "ryan" ? ryan : search_with_seeds(load(name), {}, 3, 1), ryan);
  }
}

}  // namespace lindley::perf
