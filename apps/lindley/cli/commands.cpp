#include "cli/commands.hpp"

#include <algorithm>
#include <stdexcept>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include "cli/monitor.hpp"
#include "output/json.hpp"
#include "output/summary.hpp"
#include "study/problem.hpp"
#include "study/read.hpp"

namespace lindley::app {
namespace {

Outcome present(const Request& request, const Study& study, const auto& options,
                const auto& result) {
  const bool interrupted = Monitor::interrupted();
  return {request.json ? to_json(study, options, result, interrupted) : summarize(study, result),
          result.warnings, interrupted};
}

Outcome run_optimize(const Request& request) {
  const Study study = read_study(request.study, Use::search, request.overrides);
  Monitor monitor;
  OptimizeOptions options = study.settings.options;
  options.tolerance = request.tolerance.value_or(options.tolerance);
  options.seed = request.seed;
  options.callback = [&](const Progress& now) { return monitor.report(now.fraction, now.eig); };

  Optimum optimum = optimize(problem_of(study), study.design.times, region_of(study), options);
  std::ranges::sort(optimum.design);
  std::ranges::sort(optimum.start.design);
  for (RatedDesign& other : optimum.local_optima) std::ranges::sort(other.design);
  return present(request, study, options, optimum);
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
  return present(request, study, options, evaluate(problem_of(study), study.design.times, options));
}

Outcome run_diagnose(const Request& request) {
  const Study study = read_study(request.study, Use::evaluation, request.overrides);
  Monitor monitor;
  DiagnoseOptions options{.method = study.settings.options.method,
                          .seed = request.seed,
                          .callback = [&](double fraction) { return monitor.report(fraction); }};
  options.levels = request.levels.value_or(options.levels);
  options.samples = request.samples.value_or(options.samples);
  return present(request, study, options, diagnose(problem_of(study), study.design.times, options));
}

Outcome dispatch(const Request& request) {
  switch (request.command) {
    case Command::optimize:
      return run_optimize(request);
    case Command::evaluate:
      return run_evaluate(request);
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
