#include "report/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <set>

#include "lindley/compare.hpp"
#include "protocol/problem.hpp"

namespace lindley::study_impl {
namespace {

/// An estimate costs in proportion to the samples, and beyond this the report would take minutes.
constexpr std::size_t most_estimated_samples = 500;

bool is_worthwhile(std::size_t samples, const Occasion& occasion) {
  return samples <= most_estimated_samples && !occasion.should_stop();
}

void attempt(const std::string& part, std::vector<std::string>& gaps, const auto& work) {
  try {
    work();
  } catch (const std::exception& error) {
    gaps.push_back("the report lacks " + part + ": " + error.what());
  }
}

/// Fewer on a hard problem, where a pilot run gives each of them more inner samples.
std::uint64_t samples_per_level(const Problem& problem, std::span<const double> design,
                                const Method& method, std::uint64_t seed) {
  const Method piloted =
      evaluate(problem, design, {.method = method, .samples = 4, .seed = seed}).method;
  return std::clamp<std::uint64_t>(8192 / piloted.inner_samples.value_or(1), 128, 512);
}

/// Closer together at the start, where a search gains most.
std::set<std::size_t> steps_to_rate(std::size_t steps) {
  constexpr int intervals = 7;
  std::set<std::size_t> chosen;
  for (int i = 0; i <= intervals; ++i) {
    const double share = std::pow(1.0 * i / intervals, 2);
    chosen.insert(static_cast<std::size_t>(std::round(share * static_cast<double>(steps - 1))));
  }
  return chosen;
}

}  // namespace

void Evidence::add_curve(const Protocol& study, std::span<const double> design) {
  attempt("the curve", gaps, [&] { curve = whole_curve(study, design, gaps); });
}

void Evidence::add_diagnosis(const Protocol& study, std::span<const double> design,
                             const Occasion& occasion) {
  constexpr std::uint64_t most_inner_samples = 256;  // the deepest level has 32 times as many
  const Method& method = study.settings.options.method;
  const std::size_t samples = times_in(design, study).size();
  if (!is_worthwhile(samples, occasion) || method.estimator == Estimator::nested ||
      method.inner_samples > most_inner_samples) {
    return;
  }
  attempt("the level diagnostics", gaps, [&] {
    const Problem problem = problem_of(study, samples);
    diagnosis = diagnose(problem, design,
                         {.method = method,
                          .levels = 5,
                          .samples = samples_per_level(problem, design, method, occasion.seed),
                          .seed = occasion.seed,
                          .callback = [&](double) { return !occasion.should_stop(); }});
  });
}

void Evidence::rate(Trace& trace, const Protocol& study, const Occasion& occasion) {
  if (!is_worthwhile(study.design.times.size(), occasion) || trace.steps.size() < 2) return;
  attempt("the EIG over the iterations", gaps, [&] {
    const std::set<std::size_t> chosen = steps_to_rate(trace.steps.size());
    const Problem problem = problem_of(study);
    std::vector<Candidate> candidates;
    candidates.reserve(chosen.size());
    for (const std::size_t step : chosen) candidates.push_back({problem, trace.steps[step].design});
    const CompareOptions options{
        .samples = 512,
        .seed = occasion.seed + 1,  // not the samples that chose among them
        .callback = [&](double) { return !occasion.should_stop(); }};
    const Comparison rated = compare(candidates, options);
    for (std::size_t c = 0; const std::size_t step : chosen) {
      trace.steps[step].eig = rated.eig[c];
      trace.steps[step].eig_se = rated.eig_se[c++];
    }
    is_rating_doubtful =
        !std::ranges::all_of(rated.warnings, [](const auto& its) { return its.empty(); });
  });
}

}  // namespace lindley::study_impl
