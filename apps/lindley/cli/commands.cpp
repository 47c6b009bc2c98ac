#include "cli/commands.hpp"

#include <stdexcept>
#include <utility>

#include "cli/checkpoint_file.hpp"
#include "cli/init.hpp"
#include "cli/monitor.hpp"
#include "cli/ranks.hpp"

namespace lindley::app {
namespace {

study::Study requested_study(const Request& request) {
  study::Study study =
      request.recorded ? request.recorded->study : study::Study::from_file(request.study);
  for (const std::string& path : request.tables) study = study.with_table_file(path, {request.id});
  study = study.with(request.changes);
  const bool has_own_times = request.command != Command::compare && !request.times.empty();
  return has_own_times ? study.with_times(request.times.front()) : study;
}

Outcome present(const Request& request, const study::Result& result) {
  Outcome outcome{request.json ? result.json() : result.summary(), {}, result.interrupted};
  for (const study::Warning& warning : result.warnings) outcome.warnings.push_back(warning.message);
  if (request.recorded && !result.interrupted) {
    const std::optional<std::string> difference = discrepancy(result, *request.recorded);
    (difference ? outcome.warnings : outcome.notes)
        .push_back(difference.value_or("the numbers are those of " + request.recorded->path +
                                       ", bit for bit"));
  }
  if (request.out && Ranks::is_first()) {
    study::Report report =
        result.report({.callback = [](const Progress&) { return !Monitor::signalled(); },
                       .interruption = &Monitor::out_of_patience(),
                       .threads = request.threads});
    outcome.folder = request.out;
    outcome.replace = request.may_replace();
    outcome.files = std::move(report.files);
    outcome.warnings.insert(outcome.warnings.end(), report.warnings.begin(), report.warnings.end());
  }
  return outcome;
}

study::Result ask(const study::Study& study, const Request& request, const Checkpoints& checkpoints,
                  const study::Control& control) {
  const std::uint64_t seed = request.seed;
  switch (request.command) {
    case Command::optimize:
      return optimize(study, {request.tolerance, seed, checkpoints, control});
    case Command::evaluate:
      return evaluate(study, {request.gradient, request.tolerance, request.samples, seed, control});
    case Command::compare:
      return compare(study, {request.times, request.tolerance, request.samples, seed, control});
    case Command::sweep:
      return sweep(study,
                   {request.from, request.to, request.tolerance, seed, checkpoints, control});
    case Command::diagnose:
      return diagnose(study, {request.levels, request.samples, seed, control});
    default:
      throw std::logic_error("this command is no computation");
  }
}

}  // namespace

Outcome execute(const Request& request) {
  if (request.command == Command::init) return run_init(request);
  if (request.command == Command::repeat) return execute(recalled(request));
  const study::Study study = requested_study(request);
  if (request.command == Command::check)
    return present(request, check(study, {.control = {.threads = request.threads}}));

  Monitor monitor;
  const study::Control control{
      .callback = [&](const Progress& now) { return monitor.report(now.fraction, now.eig); },
      .interruption = &Monitor::out_of_patience(),
      .threads = request.threads,
      .team = Ranks::team()};
  return CheckpointFile(request).around([&](const Checkpoints& checkpoints) {
    return present(request, ask(study, request, checkpoints, control));
  });
}

}  // namespace lindley::app
