#include "subjects/job.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "answers/search.hpp"
#include "api/access.hpp"
#include "cli/ranks.hpp"
#include "subjects/studies.hpp"

namespace lindley {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Effort, outer_samples, inner_samples, seconds)

namespace perf {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Job, method, samples, iterations, study, observations,
                                   parameters, tolerance, repeats)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Footprint, effort, peak_megabytes)

namespace {

Timed prepare_once(const Job& job) {
  const Subject subject = load(job.study, job.observations, job.parameters);
  if (job.samples > 0 && job.iterations == 0) {
    const EvaluateOptions options{
        .method = method_named(job.method), .gradient = true, .samples = job.samples};
    return [=] { return evaluate(subject.problem, subject.design, options).effort; };
  }
  OptimizeOptions options =
      job.method == "default" ? OptimizeOptions{} : OptimizeOptions::goda2022();
  options.method = method_named(job.method);
  if (job.tolerance > 0) options.tolerance = job.tolerance;
  if (job.iterations > 0) {
    options.search = Ascent{.outer_samples = job.samples};
    options.limits.iterations = job.iterations;
    options.tolerance = 0.1;  // the iterations are timed, not the final estimate
  }
  // The public `optimize` would go on to the precision table and the windows.
  study_impl::Protocol study =
      read_input(study::Access::source_of(subject.study), study_impl::Use::search).study;
  study.team = app::Ranks::team();
  return [=] { return study_impl::search(study, subject.design, options).effort; };
}

}  // namespace

Timed prepare(const Job& job) {
  return [once = prepare_once(job), repeats = job.repeats] {
    Effort effort = once();
    for (std::uint64_t k = 1; k < repeats; ++k) effort.seconds += once().seconds;
    effort.seconds /= static_cast<double>(repeats);
    return effort;
  };
}

Footprint run_apart(const Job& job, int threads, int rounds, Command launcher) {
  const nlohmann::json request{{"job", job}, {"threads", threads}, {"rounds", rounds}};
  launcher.insert(launcher.end(), {own_path(), "--serve", request.dump()});
  return nlohmann::json::parse(output_of(launcher)).get<Footprint>();
}

void serve(const std::string& request) {
  const app::Ranks ranks;
  const auto asked = nlohmann::json::parse(request);
  const Timed run = on_threads(asked.at("threads"), prepare(asked.at("job").get<Job>()));
  const Footprint footprint{fastest({run}, asked.at("rounds")).front(), peak_megabytes()};
  if (app::Ranks::is_first()) fmt::print("{}\n", nlohmann::json(footprint).dump());
}

}  // namespace perf
}  // namespace lindley
