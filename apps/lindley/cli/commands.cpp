#include "cli/commands.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "answers/answers.hpp"
#include "cli/init.hpp"
#include "cli/input.hpp"
#include "cli/monitor.hpp"
#include "cli/ranks.hpp"
#include "cli/record.hpp"
#include "cli/repeat.hpp"
#include "files/checkpoint_file.hpp"
#include "lindley/threads.hpp"
#include "output/json.hpp"
#include "output/summary.hpp"
#include "protocol/problem.hpp"
#include "read/read.hpp"
#include "report/report.hpp"

namespace lindley::app {
namespace {

void add_report(Outcome& outcome, const Request& request, const Input& input,
                const std::string& json, Report report) {
  report.files.push_back({record_name, record_of(json, request, input, report.files)});
  outcome.folder = request.out;
  outcome.replace = request.may_replace();
  outcome.files = std::move(report.files);
  outcome.warnings.insert(outcome.warnings.end(), report.gaps.begin(), report.gaps.end());
}

Outcome present(const Request& request, const Input& input, const auto& options, auto result) {
  if (request.idle_cores) result.warnings.push_back(*request.idle_cores);
  const Study& study = input.study;
  const bool interrupted = Monitor::interrupted();
  const std::string json = to_json(study, options, result, interrupted);
  Outcome outcome{request.json ? json : summarize(study, result), study.doubts, interrupted};
  for (const Warning& warning : result.warnings) outcome.warnings.push_back(warning.message);
  if (request.recorded && !interrupted) {
    const std::optional<std::string> difference = discrepancy(json, *request.recorded);
    (difference ? outcome.warnings : outcome.notes)
        .push_back(difference.value_or("the numbers are those of " + request.recorded->path +
                                       ", bit for bit"));
  }
  if (request.out && Ranks::is_first()) {
    Study alone = study;
    alone.team = nullptr;
    add_report(outcome, request, input, json,
               report_on(alone, result, {request.seed, interrupted, Monitor::signalled}));
  }
  return outcome;
}

OptimizeOptions search_options(const Request& request, const Study& study, Monitor& monitor) {
  OptimizeOptions options = study.settings.options;
  options.tolerance = request.tolerance;
  options.seed = request.seed;
  options.callback = [&](const Progress& now) { return monitor.report(now.fraction, now.eig); };
  return options;
}

Outcome run_optimize(const Request& request, const Input& input) {
  const Study& study = input.study;
  Monitor monitor;
  CheckpointFile file(request, input);
  OptimizeOptions options = search_options(request, study, monitor);
  options.checkpoints = file.of_search(0);
  Trace* const trace = request.out || request.checkpoint ? &file.trace() : nullptr;
  return file.around(
      [&] { return present(request, input, options, recommend(study, options, trace)); });
}

Outcome run_evaluate(const Request& request, const Input& input) {
  const Study& study = input.study;
  Monitor monitor;
  // `assess` also asks after the library is done, and all ranks must then get the same answer.
  const auto agreed = [&](double fraction) { return !Ranks::any(!monitor.report(fraction)); };
  EvaluateOptions options{.method = study.settings.options.method,
                          .gradient = request.gradient,
                          .samples = request.samples,
                          .seed = request.seed,
                          .callback = agreed};
  options.tolerance = request.tolerance.value_or(options.tolerance);
  return present(request, input, options, assess(study, options));
}

Outcome run_compare(const Request& request, const Input& input) {
  const Study& study = input.study;
  Monitor monitor;
  CompareOptions options{.method = study.settings.options.method,
                         .samples = request.samples,
                         .seed = request.seed,
                         .callback = [&](double fraction) { return monitor.report(fraction); }};
  options.tolerance = request.tolerance.value_or(options.tolerance);
  return present(request, input, options, rank(study, input.schedules, options));
}

Outcome run_sweep(const Request& request, const Input& input) {
  const Study& study = input.study;
  const std::size_t from =
      request.from.value_or(std::max<std::size_t>(1, study.design.constraints.fixed.size()));
  const std::size_t to = request.to.value_or(study.design.times.size());
  const std::string range = "--from " + std::to_string(from) + " --to " + std::to_string(to) + ": ";
  if (to < from) throw InputError(range + "the range must not end before it starts");

  Monitor monitor;
  const OptimizeOptions options = search_options(request, study, monitor);
  CheckpointFile file(request, input);
  const auto checkpoints = [&file](std::size_t search) { return file.of_search(search); };
  try {
    return file.around([&] {
      return present(request, input, options, sweep(study, from, to, options, checkpoints));
    });
  } catch (const Infeasible& infeasible) {
    throw InputError(range + "design." + infeasible.key + ": " + infeasible.what());
  }
}

Outcome run_diagnose(const Request& request, const Input& input) {
  const Study& study = input.study;
  Monitor monitor;
  DiagnoseOptions options{.method = study.settings.options.method,
                          .seed = request.seed,
                          .callback = [&](double fraction) { return monitor.report(fraction); }};
  options.levels = request.levels.value_or(options.levels);
  options.samples = request.samples.value_or(options.samples);
  return present(request, input, options,
                 diagnose(problem_of(study), design_of(study, study.design.times), options));
}

Outcome run_check(const Request& request, Input input) {
  Study& study = input.study;
  try {
    read_study(input.document, Use::search);
  } catch (const InputError& error) {
    study.doubts.push_back(std::string("optimize and sweep would refuse this: ") + error.what());
  }
  const Inspection inspection = inspect(study);
  study.doubts.insert(study.doubts.end(), inspection.doubts.begin(), inspection.doubts.end());
  return {request.json ? to_json(study, inspection) : summarize(study, inspection), study.doubts};
}

/// The input, as a problem for all ranks.
Input shared_input(const Request& request) {
  Input input = read_input(request);
  input.study.team = Ranks::team();
  input.study.interruption = &Monitor::out_of_patience();
  if (!input.study.team) return input;
  const std::vector<std::string> runs =
      input.study.team->share(0, description_of(request, input).dump());
  for (std::size_t rank = 1; rank < runs.size(); ++rank) {
    if (runs[rank] != runs[0])
      throw InputError("rank " + std::to_string(rank) +
                       " has another study, or other options, than rank 0");
  }
  return input;
}

Outcome dispatch(const Request& request) {
  switch (request.command) {
    case Command::optimize:
      return run_optimize(request, shared_input(request));
    case Command::evaluate:
      return run_evaluate(request, shared_input(request));
    case Command::compare:
      return run_compare(request, shared_input(request));
    case Command::sweep:
      return run_sweep(request, shared_input(request));
    case Command::diagnose:
      return run_diagnose(request, shared_input(request));
    case Command::check:
      return run_check(request, read_input(request));
    case Command::init:
      return run_init(request);
    case Command::repeat:
      return dispatch(recalled(request));
  }
  throw std::logic_error("unknown command");
}

}  // namespace

Outcome execute(const Request& request) {
  Outcome outcome;
  with_threads(request.threads, [&](const Threads& threads) {
    Request placed = request;
    placed.idle_cores = threads.warning;
    outcome = dispatch(placed);
  });
  return outcome;
}

}  // namespace lindley::app
