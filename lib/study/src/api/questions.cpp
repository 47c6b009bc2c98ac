#include <algorithm>

#include <fmt/format.h>

#include "answers/answers.hpp"
#include "api/access.hpp"
#include "api/checkpoint.hpp"
#include "api/record.hpp"
#include "lindley/threads.hpp"
#include "output/json.hpp"
#include "output/summary.hpp"
#include "protocol/problem.hpp"
#include "report/report.hpp"

namespace lindley::study {
namespace {

Progress share_done(double fraction) { return {.fraction = fraction, .design = {}, .eig = NAN}; }

bool is_told_to_stop(const Control& control, const Progress& now = share_done(1)) {
  return (control.interruption != nullptr && *control.interruption) ||
         (control.callback && !control.callback(now));
}

void check_target(const auto& options) {
  if (options.tolerance && options.samples)
    throw InputError("the options have both a tolerance and a number of samples; give only one");
}

/// What all questions share, from the reading of their input to their result.
class Run {
 public:
  Run(impl::Input input, const impl::Question& question, const Control& control,
      const Threads& threads)
      : description(description_of(question, input)),
        study(std::move(input.study)),
        schedules(std::move(input.schedules)),
        control_(control),
        idle_cores_(threads.warning) {
    latest_design_ = design_of(study, study.design.times);  // until a search tells of another
    latest_.design = latest_design_;
    study.team = control.team;
    study.interruption = control.interruption;
    if (!control.team) return;
    const std::vector<std::string> runs = control.team->share(0, description.dump());
    for (std::size_t rank = 1; rank < runs.size(); ++rank) {
      if (runs[rank] != runs[0])
        throw InputError(
            fmt::format("rank {} has another study, or other options, than rank 0", rank));
    }
  }

  /// The engine's options for an estimate, with the study's method and the caller's callback.
  template <class Options>
  Options estimate_options(std::uint64_t seed) {
    return {.method = study.settings.options.method, .seed = seed, .callback = [this](double done) {
              return goes_on(share_done(done));
            }};
  }

  lindley::OptimizeOptions search_options(std::optional<double> tolerance, std::uint64_t seed) {
    lindley::OptimizeOptions options = study.settings.options;
    options.tolerance = tolerance;
    options.seed = seed;
    options.callback = [this](const Progress& now) { return goes_on(now); };
    return options;
  }

  /// Whether any member of the team was told to stop. The engine holds this vote while it works;
  /// here it is for the times between. All members must ask.
  bool has_stopped() {
    latest_.fraction = 1;
    stopped_ = stopped_ || is_told_to_stop(control_, latest_);
    if (control_.team)
      stopped_ = std::ranges::count(control_.team->share(0, stopped_ ? "y" : "n"), "y") > 0;
    return stopped_;
  }

  template <class Kind>
  Kind result(const auto& options, auto answer) {
    if (idle_cores_) answer.warnings.push_back(*idle_cores_);
    const bool interrupted = has_stopped();
    const impl::Json json = to_json(study, options, answer, interrupted);
    const std::string summary = summarize(study, answer);
    study.team = nullptr;
    const auto report = [study = study, description = description, json, answer,
                         occasion = impl::Occasion{options.seed, interrupted}](const Control& now) {
      return report_under(now, study, answer, occasion, json, description);
    };
    return Access::result_of<Kind>({json, summary, report});
  }

  impl::Json description;
  impl::Protocol study;
  std::vector<std::vector<double>> schedules;

 private:
  bool goes_on(const Progress& now) {
    latest_design_.assign(now.design.begin(), now.design.end());
    latest_ = {now.iteration, now.fraction, latest_design_, now.eig};
    stopped_ = stopped_ || (control_.callback && !control_.callback(now));
    return !stopped_;
  }

  static Report report_under(const Control& control, impl::Protocol study, const auto& answer,
                             impl::Occasion occasion, const impl::Json& json,
                             const impl::Json& description) {
    study.interruption = control.interruption;
    occasion.should_stop = [&] { return is_told_to_stop(control); };
    Report made;
    with_threads(control.threads,
                 [&](const Threads&) { made = report_on(study, answer, occasion); });
    made.files.push_back(impl::record_of(json, description, made.files));
    return made;
  }

  const Control& control_;
  std::optional<lindley::Warning> idle_cores_;
  bool stopped_ = false;
  std::vector<double> latest_design_;
  Progress latest_ = share_done(0);  ///< which `has_stopped` tells the callback again
};

/// Does `work` on the threads and with the team of `control`.
template <class Work>
auto under(const Control& control, const Work& work) {
  decltype(work(Threads{})) result;
  with_threads(control.threads, [&](const Threads& threads) {
    const auto own_part = [&] { result = work(threads); };
    control.team ? control.team->together(own_part) : own_part();
  });
  return result;
}

impl::Input input_for(impl::Use use, const Study& study) {
  return read_input(Access::source_of(study), use);
}

}  // namespace

Inspection check(const Study& study, const CheckOptions& options) {
  return under(options.control, [&](const Threads&) {
    impl::Input input = input_for(impl::Use::evaluation, study);
    std::vector<std::string>& doubts = input.study.doubts;
    try {
      read_study(input.document, impl::Use::search);
    } catch (const InputError& error) {
      doubts.push_back(std::string("optimize and sweep would refuse this: ") + error.what());
    }
    input.study.interruption = options.control.interruption;
    const impl::Inspection seen = inspect(input.study);
    doubts.insert(doubts.end(), seen.doubts.begin(), seen.doubts.end());
    return Access::result_of<Inspection>(
        {to_json(input.study, seen), summarize(input.study, seen)});
  });
}

Evaluation evaluate(const Study& study, const EvaluateOptions& options) {
  check_target(options);
  const impl::Question question{.command = "evaluate",
                                .seed = options.seed,
                                .tolerance = options.tolerance,
                                .samples = options.samples,
                                .gradient = options.gradient};
  return under(options.control, [&](const Threads& threads) {
    Run run(input_for(impl::Use::evaluation, study), question, options.control, threads);
    auto own = run.estimate_options<lindley::EvaluateOptions>(options.seed);
    own.gradient = options.gradient;
    own.tolerance = options.tolerance.value_or(own.tolerance);
    own.samples = options.samples;
    return run.result<Evaluation>(own, assess(run.study, own, [&] { return run.has_stopped(); }));
  });
}

Comparison compare(const Study& study, const CompareOptions& options) {
  check_target(options);
  const impl::Question question{"compare", options.seed, options.tolerance, options.samples};
  return under(options.control, [&](const Threads& threads) {
    Run run(read_comparison(Access::source_of(study), options.times), question, options.control,
            threads);
    auto own = run.estimate_options<lindley::CompareOptions>(options.seed);
    own.tolerance = options.tolerance.value_or(own.tolerance);
    own.samples = options.samples;
    return run.result<Comparison>(own, rank(run.study, run.schedules, own));
  });
}

Optimum optimize(const Study& study, const OptimizeOptions& options) {
  const impl::Question question{"optimize", options.seed, options.tolerance};
  return under(options.control, [&](const Threads& threads) {
    Run run(input_for(impl::Use::search, study), question, options.control, threads);
    impl::RunCheckpoint checkpoint(options.checkpoints, run.description);
    lindley::OptimizeOptions own = run.search_options(options.tolerance, options.seed);
    own.checkpoints = checkpoint.of_search(0);
    auto result = run.result<Optimum>(own, recommend(run.study, own, checkpoint.trace()));
    checkpoint.close(!result.interrupted && !own.limits.seconds);
    return result;
  });
}

Sweep sweep(const Study& study, const SweepOptions& options) {
  const impl::Question question{.command = "sweep",
                                .seed = options.seed,
                                .tolerance = options.tolerance,
                                .from = options.from,
                                .to = options.to};
  return under(options.control, [&](const Threads& threads) {
    Run run(input_for(impl::Use::search, study), question, options.control, threads);
    const impl::Design& design = run.study.design;
    const std::size_t from =
        options.from.value_or(std::max<std::size_t>(1, design.constraints.fixed.size()));
    const std::size_t to = options.to.value_or(design.times.size());
    const std::string range = fmt::format("--from {} --to {}: ", from, to);
    if (to < from) throw InputError(range + "the range must not end before it starts");
    if (from < 1 || to > most_samples)
      throw InputError(range + fmt::format("the range must lie within 1 to {}", most_samples));

    impl::RunCheckpoint checkpoint(options.checkpoints, run.description);
    const auto of_search = [&](std::size_t search) { return checkpoint.of_search(search); };
    const lindley::OptimizeOptions own = run.search_options(options.tolerance, options.seed);
    try {
      auto result = run.result<Sweep>(own, impl::sweep(run.study, from, to, own, of_search));
      checkpoint.close(!result.interrupted && !own.limits.seconds);
      return result;
    } catch (const impl::Infeasible& infeasible) {
      throw InputError(range + "design." + infeasible.key + ": " + infeasible.what());
    }
  });
}

Diagnosis diagnose(const Study& study, const DiagnoseOptions& options) {
  const impl::Question question{"diagnose", options.seed, {}, options.samples, options.levels};
  return under(options.control, [&](const Threads& threads) {
    Run run(input_for(impl::Use::evaluation, study), question, options.control, threads);
    auto own = run.estimate_options<lindley::DiagnoseOptions>(options.seed);
    own.levels = options.levels.value_or(own.levels);
    own.samples = options.samples.value_or(own.samples);
    const lindley::Diagnosis found =
        lindley::diagnose(problem_of(run.study), design_of(run.study, run.study.design.times), own);
    auto result = run.result<Diagnosis>(own, found);
    result.levels = found.levels;
    return result;
  });
}

}  // namespace lindley::study
