#include "answers/answers.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "answers/sampling_windows.hpp"
#include "answers/search.hpp"
#include "lindley/error.hpp"
#include "lindley/spread.hpp"
#include "protocol/problem.hpp"
#include "protocol/timeline.hpp"

namespace lindley::study_impl {
namespace {

void add_effort(Effort& total, const Effort& part) {
  total.outer_samples += part.outer_samples;
  total.inner_samples += part.inner_samples;
  total.seconds += part.seconds;
  total.threads = std::max(total.threads, part.threads);
}

/// `context` says which computation they are about.
void add_warnings(std::vector<Warning>& all, const std::vector<Warning>& part,
                  const std::string& context) {
  for (const Warning& warning : part) {
    all.push_back({warning.kind, context + ", " + warning.message});
  }
}

/// Enough for two digits of a CV, at a small share of the cost of a search.
constexpr std::uint64_t precision_samples = 1024;

/// Enters its effort and warnings in `answer`.
std::vector<PosteriorCv> posterior_cv(const Protocol& study, std::span<const double> design,
                                      std::uint64_t seed, auto& answer) {
  const PosteriorSpread spread =
      posterior_spread(problem_of(study), design, {.samples = precision_samples, .seed = seed});
  add_effort(answer.effort, spread.effort);
  add_warnings(answer.warnings, spread.warnings, "for a posterior CV");
  std::vector<PosteriorCv> cvs;
  for (std::size_t k = 0; k < spread.sd.size(); ++k) {
    const Marginal& prior = study.parameters.uncertain[k].marginal;
    const double percent = cv_of(spread.sd[k], prior);
    cvs.push_back({percent, cv_of(spread.sd[k] + spread.sd_se[k], prior) - percent});
  }
  return cvs;
}

/// For the parts that an answer can do without.
void unless_interrupted(const auto& work) try { work(); } catch (const Interrupted&) {
}

bool is_feasible(const std::vector<double>& times, const Protocol& study) {
  const Constraints& constraints = study.design.constraints;
  if (constraints.bounded_samples.value_or(times.size()) != times.size()) return false;
  try {
    return Schedules(allowed_times(study), constraints, times.size()).contains(times);
  } catch (const Infeasible&) {
    return false;
  }
}

}  // namespace

Recommendation recommend(const Protocol& study, const OptimizeOptions& options, Trace& trace) {
  const std::vector<double> start = design_of(study, study.design.times);
  Recommendation answer{search(study, start, options, &trace), {}, {}, {}, trace};
  if (answer.stop_reason == StopReason::callback) return answer;
  unless_interrupted([&] {
    std::vector<PosteriorCv> cv = posterior_cv(study, answer.design, options.seed, answer);
    answer.start_cv = answer.start.design == answer.design
                          ? cv
                          : posterior_cv(study, answer.start.design, options.seed, answer);
    answer.cv = std::move(cv);
    if (study.design.times.size() > most_windows) return;
    answer.windows = sampling_windows(study, answer.design, options.seed);
    add_effort(answer.effort, answer.windows->effort);
  });
  return answer;
}

Assessment assess(const Protocol& study, const EvaluateOptions& options,
                  const std::function<bool()>& has_stopped) {
  const std::vector<double> design = design_of(study, study.design.times);
  Assessment answer{
      evaluate(problem_of(study), design, options), {}, is_feasible(study.design.times, study)};
  if (!options.samples && !has_stopped())
    unless_interrupted([&] { answer.cv = posterior_cv(study, design, options.seed, answer); });
  return answer;
}

Inspection inspect(const Protocol& study) {
  Inspection inspection{{}, is_feasible(study.design.times, study), {}};
  inspection.curve = curve_at(study, design_of(study, study.design.times), inspection.doubts);
  return inspection;
}

Ranking rank(const Protocol& study, std::span<const std::vector<double>> schedules,
             const CompareOptions& options) {
  std::vector<Candidate> candidates;
  for (std::vector<double> times : schedules) {
    std::ranges::sort(times);  // so that like times get like noise
    candidates.push_back({problem_of(study, times.size()), design_of(study, times)});
  }
  const Comparison comparison = compare(candidates, options);

  Ranking ranking{{}, comparison.difference_se, 0, comparison.effort, {}};
  for (std::size_t c = 0; c < schedules.size(); ++c) {
    ranking.entrants.push_back(
        {{design_of(study, schedules[c]), comparison.eig[c], comparison.eig_se[c]},
         is_feasible(schedules[c], study)});
    if (comparison.eig[c] > comparison.eig[ranking.best]) ranking.best = c;
    add_warnings(ranking.warnings, comparison.warnings[c], "for schedule " + std::to_string(c + 1));
  }
  return ranking;
}

Sweep sweep(const Protocol& study, std::size_t fewest, std::size_t most,
            const OptimizeOptions& options,
            const std::function<Checkpoints(std::size_t search)>& checkpoints) {
  const auto schedules = [&, open = open_times(study)](std::size_t samples) {
    return Schedules(open, study.design.constraints, samples);
  };
  schedules(most);  // refuses too many before any work is done
  std::vector<double> start = design_of(study, schedules(fewest).spread());

  Sweep result;
  for (std::size_t samples = fewest;; ++samples) {
    OptimizeOptions own = options;
    own.seed += samples;  // independent estimates, whose differences have a known error
    if (checkpoints) own.checkpoints = checkpoints(samples - fewest);
    own.callback = [&](Progress now) {
      now.fraction = (static_cast<double>(samples - fewest) + now.fraction) /
                     static_cast<double>(most - fewest + 1);
      return !options.callback || options.callback(now);
    };
    const Optimum optimum = search(study, start, own);
    add_effort(result.effort, optimum.effort);
    add_warnings(result.warnings, optimum.warnings,
                 "for " + std::to_string(samples) + (samples == 1 ? " sample" : " samples"));
    Sweep::Step step{optimum};
    if (!result.steps.empty()) {
      step.gain = step.eig - result.steps.back().eig;
      step.gain_se = std::hypot(step.eig_se, result.steps.back().eig_se);
    }
    result.steps.push_back(std::move(step));
    if (samples == most || optimum.stop_reason == StopReason::callback) return result;

    // A search never ends below its start, and one more sample never loses information.
    const std::span<const double> times = times_in(optimum.design, study);
    const std::span<const double> dosing = dosing_in(optimum.design, study);
    start = schedules(samples + 1).extended({times.begin(), times.end()});
    start.insert(start.end(), dosing.begin(), dosing.end());
  }
}

}  // namespace lindley::study_impl
