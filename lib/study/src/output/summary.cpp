#include "output/summary.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/echo.hpp"
#include "output/tables.hpp"
#include "output/text.hpp"
#include "output/visits.hpp"
#include "protocol/method_words.hpp"

namespace lindley::study_impl {
namespace {

constexpr std::size_t most_other_optima = 5;

std::string given_times(const Protocol& study, bool feasible = true) {
  return labelled("Times", list_times(study.design.times, study.units.time)) +
         (feasible ? "" : labelled("", "these break the constraints"));
}

std::string threads_used(const Protocol& study, const Effort& effort) {
  const std::size_t ranks = study.team ? study.team->size() : 1;
  return fmt::format("{} thread{}{}", effort.threads, effort.threads == 1 ? "" : "s",
                     ranks == 1 ? "" : fmt::format(" in the first of {} ranks", ranks));
}

}  // namespace

std::string footer(const Protocol& study, const Method& method, const Effort& effort) {
  const std::string& preset = study.settings.preset;
  return labelled("Method", fmt::format("{} estimator, {} proposal{}",
                                        word_for(method.estimator, estimator_words),
                                        word_for(method.proposal.index(), proposal_words),
                                        preset.empty() ? "" : ", preset " + preset)) +
         labelled("Effort", fmt::format("{} outer and {} inner samples in {:.2f} s on {}",
                                        effort.outer_samples, effort.inner_samples, effort.seconds,
                                        threads_used(study, effort)));
}

std::string search_line(const Optimum& optimum) {
  const std::string_view stop =
      optimum.stop_reason == StopReason::callback ? "interrupted" : describe(optimum.stop_reason);
  return fmt::format("{} iterations; {}", optimum.iterations, stop);
}

std::string decay_line(const Diagnosis& diagnosis) {
  std::string decay = std::isnan(diagnosis.beta)
                          ? "no beta, since too few levels have a correction"
                          : "beta = " + with_error(diagnosis.beta, diagnosis.beta_se);
  if (const auto tau = diagnosis.method.level_decay) {
    decay += fmt::format("; the variance is finite if beta exceeds tau = {:.3g}", *tau);
  }
  return decay;
}

std::string summarize(const Protocol& study, const Inspection& inspection) {
  return echo(study) + given_times(study, inspection.feasible) + "\n" +
         curve_table(study, inspection.curve);
}

std::string summarize(const Protocol& study, const Recommendation& optimum) {
  std::string text = echo(study) + "\n" + schedule_table(study, optimum) + "\n";
  text += labelled("EIG", with_error(optimum.eig, optimum.eig_se) + " nats");
  text += labelled("Gain", fmt::format("{} nats over the starting times, which give {}",
                                       with_error(optimum.gain(), optimum.gain_se(), true),
                                       with_error(optimum.start.eig, optimum.start.eig_se)));
  for (std::size_t i = 0; i < std::min(optimum.local_optima.size(), most_other_optima); ++i) {
    const RatedDesign& other = optimum.local_optima[i];
    text +=
        labelled(i == 0 ? "Runners-up" : "", with_error(other.eig, other.eig_se) + " at " +
                                                 design_line(study, other.design, rough_spread));
  }
  if (!optimum.cv.empty()) {
    text += "\n" + precision_table(
                       study, {{"starting times", optimum.start_cv}, {"best times", optimum.cv}});
  }
  text += "\n" + labelled("Search", search_line(optimum));
  return text + footer(study, study.settings.options.method, optimum.effort);
}

std::string summarize(const Protocol& study, const Assessment& evaluation) {
  std::string text = echo(study) + given_times(study, evaluation.feasible);
  text += "\n" + labelled("EIG", with_error(evaluation.eig, evaluation.eig_se) + " nats");
  if (!evaluation.gradient.empty()) text += gradient_table(study, evaluation);
  if (!evaluation.cv.empty()) {
    text += "\n" + precision_table(study, {{"these times", evaluation.cv}});
  }
  return text + "\n" + footer(study, evaluation.method, evaluation.effort);
}

std::string summarize(const Protocol& study, const Ranking& ranking) {
  return echo(study) + "\n" + ranking_table(study, ranking) + "\n" +
         footer(study, study.settings.options.method, ranking.effort);
}

std::string summarize(const Protocol& study, const Sweep& sweep) {
  return echo(study) + "\n" + sweep_table(study, sweep) + "\n" +
         footer(study, study.settings.options.method, sweep.effort);
}

std::string summarize(const Protocol& study, const Diagnosis& diagnosis) {
  return echo(study) + given_times(study) + "\n" + level_table(diagnosis) + "\n" +
         labelled("Decay", decay_line(diagnosis)) +
         footer(study, diagnosis.method, diagnosis.effort);
}

}  // namespace lindley::study_impl
