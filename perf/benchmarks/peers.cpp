// Lindley beside programs in perf/peers, on the Ryan study and the same number of cores. Each takes
// a request and prints an answer, both in JSON.
#include <set>

#include <nlohmann/json.hpp>

#include "benchmarks/benchmarks.hpp"
#include "lindley/diagnose.hpp"
#include "subjects/job.hpp"
#include "subjects/references.hpp"

namespace lindley::perf {
namespace {

nlohmann::json ask_peer(const Settings& settings, const std::string& script,
                        nlohmann::json request) {
  request["study"] = study_path("ryan");
  return nlohmann::json::parse(
      output_of({settings.python, LINDLEY_PEERS "/" + script, request.dump()}));
}

/// The largest error of a component, in its standard errors.
double worst_score(const Reference& reference, const Estimate& estimate) {
  double worst = 0;
  for (std::size_t i = 0; i < reference.gradient.size(); ++i) {
    const double score =
        std::abs(estimate.gradient.at(i) - reference.gradient[i]) / estimate.gradient_se.at(i);
    if (!(score <= worst)) worst = score;
  }
  return worst;
}

}  // namespace

// Any unbiased estimator has the right mean, so the mean squares of two levels are compared too.
Tables jax(const Settings& settings) {
  if (settings.python.empty()) return {};
  Table table{.name = "jax",
              .title = "The goda2022 gradient in Lindley and in JAX",
              .labels = {"code", "cores"},
              .columns = {time_column("ns per outer"),
                          {"time ratio", Better::higher},
                          {.name = "worst error / SE", .digits = 2},
                          {"level 0 mean square"},
                          {"level 1 mean square"}}};
  const Reference reference = hourly();
  const auto& [study, problem, design] = reference.subject;
  const std::uint64_t samples = settings.scaled(200000);
  const Method method = Method::goda2022();
  const double own_score = worst_score(
      reference,
      evaluate(problem, design, {.method = method, .gradient = true, .samples = samples}));
  const Diagnosis own =
      diagnose(problem, design, {.method = method, .levels = 3, .samples = samples});

  for (const int cores : std::set{1, settings.threads}) {
    // Five times the samples take about as long as the peer's run, and meet as many disturbances.
    const Timed run = on_threads(cores, prepare({"goda2022", 5 * samples}));
    const int rounds = settings.rounds(5);
    const double before = ns_per_outer(fastest({run}, rounds).front());
    const nlohmann::json peer = ask_peer(settings, "jax_gradient.py",
                                         {{"cores", cores},
                                          {"samples", samples},
                                          {"rounds", 1 + 2 * rounds},
                                          {"base_share", *method.base_share},
                                          {"level_decay", *method.level_decay}});
    const double own_cost = std::min(before, ns_per_outer(fastest({run}, rounds).front()));
    const double cost = peer.at("ns_per_outer");
    const double score = worst_score(
        reference, {.gradient = peer.at("gradient"), .gradient_se = peer.at("gradient_se")});
    const std::vector<double> squares = peer.at("mean_squares");
    const bool agrees =
        score < 5 && std::abs(squares.at(0) / own.levels[0].correction_mean_square - 1) < 0.1;
    table.rows.push_back({{"Lindley", std::to_string(cores)},
                          {own_cost, 1, own_score, own.levels[0].correction_mean_square,
                           own.levels[1].correction_mean_square}});
    table.rows.push_back(
        {{"JAX", std::to_string(cores)},
         {cost, agrees ? cost / own_cost : NAN, score, squares.at(0), squares.at(1)},
         agrees ? "" : "NOT THE SAME ESTIMATOR"});
  }
  return {table};
}

Tables pyro(const Settings& settings) {
  if (settings.python.empty()) return {};
  constexpr double within = 0.01;
  constexpr double standard_error = 0.007;  // half of the squared error is left for a bias
  Table table{.name = "pyro",
              .title = "Time to an EIG of ryan within 0.01, on one thread",
              .labels = {"code", "estimator"},
              .columns = {{"seconds"},
                          {"time ratio"},
                          {.name = "error", .digits = 2},
                          {"outer samples"},
                          {"inner per outer"}}};
  const Reference reference = hourly();
  std::vector<Evaluation> runs;
  tbb::task_arena(1).execute([&] {
    for (std::uint64_t seed = 1; seed <= 21; ++seed) {
      runs.push_back(evaluate(reference.subject.problem, reference.subject.design,
                              {.tolerance = standard_error, .seed = seed}));
    }
  });
  std::ranges::sort(runs, {}, [](const Evaluation& run) { return run.effort.seconds; });
  const auto [outer, inner, own_seconds] = runs[runs.size() / 2].effort;
  const double worst_error =
      std::ranges::max(runs, {},
                       [&](const Evaluation& run) { return std::abs(run.eig - reference.eig); })
          .eig -
      reference.eig;
  table.rows.push_back({{"Lindley", "default"},
                        {own_seconds, 1, worst_error, 1.0 * outer, 1.0 * inner / outer},
                        "median time and worst error of 21 seeds"});

  for (const nlohmann::json& peer : ask_peer(settings, "pyro_eig.py",
                                             {{"truth", reference.eig},
                                              {"within", within},
                                              {"standard_error", standard_error},
                                              {"seconds", settings.quick ? 3 : 40}})) {
    const double seconds = peer.at("seconds");
    table.rows.push_back(
        {{"Pyro", peer.at("estimator")},
         {seconds, seconds / own_seconds, peer.at("eig").get<double>() - reference.eig,
          peer.at("outer_samples"), peer.at("inner_samples")},
         peer.at("reached") ? "" : "out of time: a lower bound"});
  }
  return {table};
}

}  // namespace lindley::perf
