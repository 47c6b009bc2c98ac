#include "cli/commands.hpp"

#include <algorithm>
#include <stdexcept>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include "answers/answers.hpp"
#include "cli/monitor.hpp"
#include "output/json.hpp"
#include "output/summary.hpp"
#include "study/problem.hpp"
#include "study/read.hpp"
#include "study/text_file.hpp"

namespace lindley::app {
namespace {

Outcome present(const Request& request, const Study& study, const auto& options,
                const auto& result) {
  const bool interrupted = Monitor::interrupted();
  return {request.json ? to_json(study, options, result, interrupted) : summarize(study, result),
          result.warnings, interrupted};
}

OptimizeOptions search_options(const Request& request, const Study& study, Monitor& monitor) {
  OptimizeOptions options = study.settings.options;
  options.tolerance = request.tolerance;
  options.seed = request.seed;
  options.callback = [&](const Progress& now) { return monitor.report(now.fraction, now.eig); };
  return options;
}

Outcome run_optimize(const Request& request) {
  const Study study = read_study(request.study, Use::search, request.overrides);
  Monitor monitor;
  const OptimizeOptions options = search_options(request, study, monitor);
  return present(request, study, options, recommend(study, options));
}

Outcome run_evaluate(const Request& request) {
  const Study study = read_study(request.study, Use::evaluation, request.overrides);
  Monitor monitor;
  EvaluateOptions options{.method = study.settings.options.method,
                          .gradient = request.gradient,
                          .samples = request.samples,
                          .seed = request.seed,
                          .callback = [&](double fraction) { return monitor.report(fraction); }};
  options.tolerance = request.tolerance.value_or(options.tolerance);
  return present(request, study, options, assess(study, options));
}

Outcome run_compare(const Request& request) {
  const std::string text = read_text_file(request.study);
  const auto read = [&](std::span<const Override> times) {
    std::vector<Override> overrides = request.overrides;
    overrides.insert(overrides.end(), times.begin(), times.end());
    return read_study(parse_document(text, request.study, overrides), Use::evaluation);
  };
  std::vector<std::vector<double>> schedules;
  if (request.schedules.size() == 1) schedules.push_back(read({}).design.times);
  Study study;
  for (const Override& times : request.schedules) {
    study = read({&times, 1});
    schedules.push_back(study.design.times);
  }

  Monitor monitor;
  CompareOptions options{.method = study.settings.options.method,
                         .samples = request.samples,
                         .seed = request.seed,
                         .callback = [&](double fraction) { return monitor.report(fraction); }};
  options.tolerance = request.tolerance.value_or(options.tolerance);
  return present(request, study, options, rank(study, schedules, options));
}

Outcome run_sweep(const Request& request) {
  const Study study = read_study(request.study, Use::search, request.overrides);
  const std::size_t from =
      request.from.value_or(std::max<std::size_t>(1, study.design.constraints.fixed.size()));
  const std::size_t to = request.to.value_or(study.design.times.size());
  const std::string range = "--from " + std::to_string(from) + " --to " + std::to_string(to) + ": ";
  if (to < from) throw InputError(range + "the range must not end before it starts");

  Monitor monitor;
  const OptimizeOptions options = search_options(request, study, monitor);
  try {
    return present(request, study, options, sweep(study, from, to, options));
  } catch (const Infeasible& infeasible) {
    throw InputError(range + "design." + infeasible.key + ": " + infeasible.what());
  }
}

Outcome run_diagnose(const Request& request) {
  const Study study = read_study(request.study, Use::evaluation, request.overrides);
  Monitor monitor;
  DiagnoseOptions options{.method = study.settings.options.method,
                          .seed = request.seed,
                          .callback = [&](double fraction) { return monitor.report(fraction); }};
  options.levels = request.levels.value_or(options.levels);
  options.samples = request.samples.value_or(options.samples);
  return present(request, study, options,
                 diagnose(problem_of(study), design_of(study, study.design.times), options));
}

Outcome dispatch(const Request& request) {
  switch (request.command) {
    case Command::optimize:
      return run_optimize(request);
    case Command::evaluate:
      return run_evaluate(request);
    case Command::compare:
      return run_compare(request);
    case Command::sweep:
      return run_sweep(request);
    case Command::diagnose:
      return run_diagnose(request);
  }
  throw std::logic_error("unknown command");
}

}  // namespace

Outcome execute(const Request& request) {
  if (!request.threads) return dispatch(request);
  // An arena alone would get no more workers than there are cores.
  const tbb::global_control workers(tbb::global_control::max_allowed_parallelism,
                                    static_cast<std::size_t>(*request.threads));
  return tbb::task_arena(*request.threads).execute([&] { return dispatch(request); });
}

}  // namespace lindley::app
