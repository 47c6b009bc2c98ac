#include "output/summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "output/echo.hpp"
#include "output/text.hpp"
#include "study/method_words.hpp"

namespace lindley::app {
namespace {

/// Samples whose times since the latest dose agree to this share are shown as replicates.
constexpr double replicate_spread = 0.02;
constexpr std::size_t most_other_optima = 5;

/// Shows as many decimals as give the error two digits.
std::string with_error(double value, double error) {
  const double decimals = error > 0 ? std::clamp(1 - std::floor(std::log10(error)), 0.0, 9.0) : 4;
  return fmt::format("{0:.{2}f} ± {1:.{2}f}", value, error, static_cast<int>(decimals));
}

std::string spell_time(double time, Interval window) {
  const double decimals = 5 - std::ceil(std::log10(window.upper - window.lower));
  return fmt::format("{:.{}f}", time, static_cast<int>(std::clamp(decimals, 2.0, 12.0)));
}

double time_since_dose(double time, const Study& study) {
  double least = study.design.window.upper - study.design.window.lower;
  for (const pk::Dose& dose : study.model.doses) {
    double elapsed = time - dose.time;
    if (dose.is_series() && (elapsed >= 0 || dose.steady_state)) {
      elapsed -= dose.interval * std::min(std::floor(elapsed / dose.interval),
                                          static_cast<double>(dose.additional));
    }
    if (elapsed >= 0) least = std::min(least, elapsed);
  }
  return least;
}

using Cluster = std::span<const double>;

std::vector<Cluster> find_clusters(std::span<const double> sorted, const Study& study) {
  std::vector<Cluster> clusters;
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto is_distinct = [&](double time) {
      return time - *first > replicate_spread * time_since_dose(time, study);
    };
    const auto last = std::find_if(first + 1, sorted.end(), is_distinct);
    clusters.emplace_back(std::exchange(first, last), last);
  }
  return clusters;
}

double centre(Cluster cluster) {
  return std::accumulate(cluster.begin(), cluster.end(), 0.0) / static_cast<double>(cluster.size());
}

std::string time_heading(const Study& study) {
  return study.units.time.empty() ? "time" : fmt::format("time ({})", study.units.time);
}

std::string cluster_table(std::span<const double> sorted, const Study& study) {
  const Interval window = study.design.window;
  std::string text = labelled("Best times", fmt::format("{:>10}  samples", time_heading(study)));
  for (const Cluster cluster : find_clusters(sorted, study)) {
    const std::string first = spell_time(cluster.front(), window);
    const std::string last = spell_time(cluster.back(), window);
    text += labelled(
        "", fmt::format("{:>10}  {:>7}{}", spell_time(centre(cluster), window), cluster.size(),
                        first == last ? "" : fmt::format("  ({} to {})", first, last)));
  }
  return text;
}

/// Such as "0.374 ×5, 4.758".
std::string cluster_line(std::span<const double> sorted, const Study& study) {
  std::string text;
  for (const Cluster cluster : find_clusters(sorted, study)) {
    text += (text.empty() ? "" : ", ") + spell_time(centre(cluster), study.design.window);
    if (cluster.size() > 1) text += fmt::format(" ×{}", cluster.size());
  }
  return with_unit(text, study.units.time);
}

std::string given_times(const Study& study) {
  std::string text;
  for (const double time : study.design.times) {
    text += fmt::format("{}{:g}", text.empty() ? "" : ", ", time);
  }
  return labelled("Times", with_unit(text, study.units.time));
}

std::string gradient_table(const Study& study, const Evaluation& evaluation) {
  std::string text =
      labelled("Gradient", fmt::format("{:>10}   d EIG / d time", time_heading(study)));
  for (std::size_t j = 0; j < evaluation.gradient.size(); ++j) {
    const double slope = evaluation.gradient[j];
    text += labelled(
        "", fmt::format("{:>10g}  {}{}", study.design.times[j], std::signbit(slope) ? "" : " ",
                        with_error(slope, evaluation.gradient_se[j])));
  }
  return text;
}

std::string level_table(const Diagnosis& diagnosis) {
  std::string text =
      "level    inner       cost  E|estimate|²  E|correction|²  kurtosis  effective\n";
  for (const LevelDiagnosis& row : diagnosis.levels) {
    text += fmt::format("{:>5}{:>9}{:>11.1f}{:>14.3e}{:>16.3e}{:>10.1f}{:>11.1f}\n", row.level,
                        row.inner_samples, row.cost, row.estimate_mean_square,
                        row.correction_mean_square, row.kurtosis, row.effective_samples);
  }
  return text;
}

std::string footer(const Study& study, const Method& method, const Effort& effort) {
  const std::string& preset = study.settings.preset;
  return labelled("Method", fmt::format("{} estimator, {} proposal{}",
                                        word_for(method.estimator, estimator_words),
                                        word_for(method.proposal.index(), proposal_words),
                                        preset.empty() ? "" : ", preset " + preset)) +
         labelled("Effort",
                  fmt::format("{} outer and {} inner samples in {:.2f} s", effort.outer_samples,
                              effort.inner_samples, effort.seconds));
}

}  // namespace

std::string summarize(const Study& study, const Optimum& optimum) {
  std::string text = echo(study) + "\n" + cluster_table(optimum.design, study) + "\n";
  text += labelled("EIG", with_error(optimum.eig, optimum.eig_se) + " nats");
  text += labelled("Gain", fmt::format("{:+.4f} nats over the starting times, which give {}",
                                       optimum.eig - optimum.start.eig,
                                       with_error(optimum.start.eig, optimum.start.eig_se)));
  for (std::size_t i = 0; i < std::min(optimum.local_optima.size(), most_other_optima); ++i) {
    const RatedDesign& other = optimum.local_optima[i];
    text += labelled(i == 0 ? "Runners-up" : "", with_error(other.eig, other.eig_se) + " at " +
                                                     cluster_line(other.design, study));
  }
  const std::string_view stop =
      optimum.stop_reason == StopReason::callback ? "interrupted" : describe(optimum.stop_reason);
  text += "\n" + labelled("Search", fmt::format("{} iterations; {}", optimum.iterations, stop));
  return text + footer(study, study.settings.options.method, optimum.effort);
}

std::string summarize(const Study& study, const Evaluation& evaluation) {
  std::string text = echo(study) + given_times(study) + "\n";
  text += labelled("EIG", with_error(evaluation.eig, evaluation.eig_se) + " nats");
  if (!evaluation.gradient.empty()) text += gradient_table(study, evaluation);
  return text + "\n" + footer(study, evaluation.method, evaluation.effort);
}

std::string summarize(const Study& study, const Diagnosis& diagnosis) {
  std::string decay = std::isnan(diagnosis.beta)
                          ? "no beta, since too few levels have a correction"
                          : "beta = " + with_error(diagnosis.beta, diagnosis.beta_se);
  if (const auto tau = diagnosis.method.level_decay) {
    decay += fmt::format("; the variance is finite if beta exceeds tau = {:.3g}", *tau);
  }
  return echo(study) + given_times(study) + "\n" + level_table(diagnosis) + "\n" +
         labelled("Decay", decay) + footer(study, diagnosis.method, diagnosis.effort);
}

}  // namespace lindley::app
