#include "report/report.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include <fmt/format.h>

#include "lindley/version.hpp"
#include "output/echo.hpp"
#include "output/summary.hpp"
#include "output/text.hpp"
#include "protocol/problem.hpp"
#include "report/charts.hpp"
#include "report/sections.hpp"
#include "report/spreadsheets.hpp"

namespace lindley::study_impl {
namespace {

/// What differs between the commands' reports.
struct Story {
  std::string question;
  Html facts;
  Html sections;
  std::vector<ListedDesign> designs;
};

std::string nats(double value, double error, bool with_sign = false) {
  return with_error(value, error, with_sign) + " nats";
}

std::string meaning_of_eig(const Protocol& study) {
  return "expected information gain (EIG) about one subject's " +
         (study.focus.empty() ? "parameters" : list_focus(study));
}

std::string count_of(std::size_t count, const std::string& thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::vector<std::string> messages_of(const std::vector<Warning>& warnings) {
  std::vector<std::string> messages(warnings.size());
  std::ranges::transform(warnings, messages.begin(), &Warning::message);
  return messages;
}

std::vector<std::string> all_warnings(const Protocol& study, const std::vector<Warning>& of_answer,
                                      const Evidence& evidence, const Occasion& occasion) {
  std::vector<std::string> warnings = study.doubts;
  if (occasion.interrupted) {
    warnings.insert(warnings.begin(), "the run was interrupted; this is the result so far");
  }
  std::ranges::move(messages_of(of_answer), std::back_inserter(warnings));
  warnings.insert(warnings.end(), evidence.gaps.begin(), evidence.gaps.end());
  return warnings;
}

/// These warnings stay off the head of the page: the answer has its own, from far more samples.
Html quick_look(const Diagnosis& diagnosis) {
  return warnings_box(messages_of(diagnosis.warnings)) +
         element("p.note", "This is a quick look from a small sample; " +
                               element("code", "lindley diagnose") + " takes a closer one.");
}

/// The answer comes first, then what might undermine it, then the rest.
Report tell(const Protocol& study, const Story& story, const auto& answer, const Evidence& evidence,
            const Occasion& occasion) {
  const std::string title = trimmed(study.title).empty() ? story.question : study.title;
  Html body = element("header", element("p.kicker", title == story.question ? "" : story.question) +
                                    element("h1", title) + element("div.facts", story.facts)) +
              "\n";
  body += warnings_box(all_warnings(study, answer.warnings, evidence, occasion));
  body += story.sections;
  if (evidence.diagnosis)
    body +=
        levels_section(*evidence.diagnosis, "the marked times", quick_look(*evidence.diagnosis));
  body += html_section("The study",
                       labelled_list(echo_settings(study) +
                                     footer(study, study.settings.options.method, answer.effort)));
  body += element(
      "footer",
      element("p",
              "The expected information gain (EIG) measures what one subject's samples tell about "
              "that subject's parameters. One nat shrinks the volume of their plausible values by "
              "a factor of e, about 2.7. A number after ± is a Monte Carlo standard error.") +
          element("p", fmt::format("Lindley {} ({}), seed {}. To repeat the run: ", version(),
                                   instruction_set(), occasion.seed) +
                           element("code", "lindley repeat result.json")));
  return {
      {{"report.html", html_page(title, body)}, {"design.csv", design_csv(study, story.designs)}},
      evidence.gaps};
}

Evidence evidence_at(std::span<const double> design, const Protocol& study,
                     const Occasion& occasion) {
  Evidence evidence;
  evidence.add_curve(study, design);
  evidence.add_diagnosis(study, design, occasion);
  return evidence;
}

Html schedule_section(const Protocol& study, std::span<const double> design,
                      std::span<const Visit> visits, const std::string& note) {
  Html content = visits_table(study, visits);
  if (!study.dose_variables.empty()) {
    content += element("p", element("b", "Dosing: ") + list_dosing(study, design));
  }
  if (!note.empty()) content += element("p.note", note);
  return html_section(
      fmt::format("The schedule: {} at {}", count_of(times_in(design, study).size(), "sample"),
                  count_of(visits.size(), "time")),
      content);
}

std::string start_line(const Protocol& study, std::span<const double> design) {
  const auto spell = [](double time) { return fmt::format("{:g}", time); };
  const std::span<const double> times = times_in(design, study);
  const std::string list =
      times.size() <= most_listed_times
          ? joined(times, spell)
          : fmt::format("{} times from {:g} to {:g}", times.size(), times.front(), times.back());
  return with_unit(list, study.units.time) +
         (study.dose_variables.empty() ? "" : "; " + list_dosing(study, design));
}

/// At most so many as fit on a page, evenly chosen, with the last among them.
std::vector<ScheduleRow> thinned(std::vector<ScheduleRow> rows) {
  constexpr std::size_t most_rows = 16;
  const std::size_t stride = 1 + (rows.size() - 1) / most_rows;
  std::vector<ScheduleRow> kept;
  for (std::size_t i = (rows.size() - 1) % stride; i < rows.size(); i += stride) {
    kept.push_back(std::move(rows[i]));
  }
  return kept;
}

}  // namespace

Report report_on(const Protocol& study, const Recommendation& optimum, const Occasion& occasion) {
  Evidence evidence = evidence_at(optimum.design, study, occasion);
  Trace trace = optimum.trace;
  evidence.rate(trace, study, occasion);
  const std::vector<Visit> visits = found_visits(study, optimum.design, optimum.windows);

  Story story{"The best sampling times", {}, {}, {{optimum}}};
  story.facts = fact(nats(optimum.eig, optimum.eig_se), meaning_of_eig(study)) +
                fact(nats(optimum.gain(), optimum.gain_se(), true),
                     "gained over the starting schedule, which gives " +
                         with_error(optimum.start.eig, optimum.start.eig_se));
  if (const auto& windows = optimum.windows) {
    const auto [figure, remark] = kept_share(*windows);
    story.facts +=
        fact(figure, "of the EIG is kept when all times slip within their windows" + remark);
    story.designs.front().windows = windows->windows;
  }
  story.sections =
      schedule_section(study, optimum.design, visits,
                       "The search started from " + start_line(study, optimum.start.design) + ".") +
      curve_section(study, evidence.curve, visits) +
      precision_section(study,
                        {{"Starting schedule", optimum.start_cv}, {"Best schedule", optimum.cv}}) +
      search_section(study, optimum, trace, evidence.is_rating_doubtful);
  Report report = tell(study, story, optimum, evidence, occasion);
  report.files.push_back({"trace.csv", trace_csv(study, trace)});
  return report;
}

Report report_on(const Protocol& study, const Assessment& evaluation, const Occasion& occasion) {
  const std::vector<double> design = design_of(study, study.design.times);
  const Evidence evidence = evidence_at(design, study, occasion);
  const std::vector<Visit> visits = given_visits(study, design);
  const Story story{
      "What these sampling times give",
      fact(nats(evaluation.eig, evaluation.eig_se), meaning_of_eig(study)),
      schedule_section(study, design, visits,
                       evaluation.feasible ? "" : "These times break the study's constraints.") +
          curve_section(study, evidence.curve, visits) +
          precision_section(study, {{"With this schedule", evaluation.cv}}) +
          gradient_section(study, evaluation),
      {{{design, evaluation.eig, evaluation.eig_se}}}};
  return tell(study, story, evaluation, evidence, occasion);
}

Report report_on(const Protocol& study, const Ranking& ranking, const Occasion& occasion) {
  const Ranking::Entrant& best = ranking.entrants[ranking.best];
  const Evidence evidence = evidence_at(best.design, study, occasion);
  Story story{"Schedules compared", {}, {}, {}};
  std::vector<HtmlRow> table;
  std::vector<ScheduleRow> rows;
  std::vector<Reading> differences;
  std::size_t second = ranking.best == 0 ? 1 : 0;
  for (std::size_t c = 0; c < ranking.entrants.size(); ++c) {
    const Ranking::Entrant& entrant = ranking.entrants[c];
    if (c != ranking.best && entrant.eig > ranking.entrants[second].eig) second = c;
    const Reading& lead = differences.emplace_back(Reading{static_cast<double>(c + 1),
                                                           entrant.eig - ranking.entrants[0].eig,
                                                           ranking.difference_se[c][0]});
    rows.push_back({std::to_string(c + 1), given_visits(study, entrant.design), c == ranking.best});
    table.push_back({element(c == ranking.best ? "b" : "span", rows.back().name),
                     estimate(entrant.eig, entrant.eig_se),
                     c == 0 ? "" : estimate(lead.value, lead.se, true),
                     list_times(times_in(entrant.design, study), study.units.time) +
                         (entrant.feasible ? "" : " (breaks the constraints)")});
    story.designs.push_back({entrant, c + 1});
  }

  const double lead = best.eig - ranking.entrants[second].eig;
  const double lead_se = ranking.difference_se[ranking.best][second];
  story.facts =
      fact(fmt::format("Schedule {}", ranking.best + 1),
           lead > 2 * lead_se ? "teaches the most" : "is highest, but not clearly ahead") +
      fact(nats(best.eig, best.eig_se), "its expected information gain (EIG)") +
      fact(nats(lead, lead_se, true), fmt::format("over the next best, schedule {}", second + 1));
  story.sections =
      html_section(
          "The schedules",
          html_table({{"No."},
                      {"EIG (nats)", "td.estimate"},
                      {"Less the first", "td.estimate"},
                      {"Times"}},
                     table) +
              html_figures({schedules_chart(study, "Schedule", thinned(rows)),
                            readings_chart("The EIG less that of the first", "Schedule",
                                           "Difference (nats)", differences, plot::Stroke::none)},
                           "All schedules were rated on the same simulated subjects, which "
                           "sharpens their differences. The bars are two standard errors.")) +
      curve_section(study, evidence.curve, rows[ranking.best].visits,
                    fmt::format("The marks are those of schedule {}. ", ranking.best + 1));
  return tell(study, story, ranking, evidence, occasion);
}

Report report_on(const Protocol& study, const Sweep& sweep, const Occasion& occasion) {
  const Sweep::Step& last = sweep.steps.back();
  const Evidence evidence = evidence_at(last.design, study, occasion);
  Story story{"How many samples are needed", {}, {}, {}};
  std::vector<HtmlRow> table;
  std::vector<ScheduleRow> rows;
  std::vector<Reading> readings;
  for (const Sweep::Step& step : sweep.steps) {
    const std::size_t samples = times_in(step.design, study).size();
    readings.push_back({static_cast<double>(samples), step.eig, step.eig_se});
    rows.push_back({std::to_string(samples), found_visits(study, step.design)});
    table.push_back({rows.back().name, estimate(step.eig, step.eig_se),
                     step.gain ? estimate(*step.gain, step.gain_se.value_or(NAN), true) : "",
                     typeset(design_line(study, step.design))});
    story.designs.push_back({step, samples});
  }

  const auto rated = [&](const Reading& it) {
    return fact(nats(it.value, it.se),
                "the best EIG with " + count_of(static_cast<std::size_t>(it.at), "sample"));
  };
  if (last.gain) story.facts = rated(readings.front());
  story.facts += rated(readings.back());
  if (last.gain)
    story.facts +=
        fact(nats(*last.gain, last.gain_se.value_or(NAN), true), "from the last sample added");
  story.sections =
      html_section(
          "The best schedule of each size",
          html_figures({readings_chart("The information gain", "Samples", "EIG (nats)", readings),
                        schedules_chart(study, "Samples", thinned(rows))},
                       "The bars, often smaller than the dots, are two standard errors.") +
              html_table(
                  {{"Samples"}, {"EIG (nats)", "td.estimate"}, {"Gain", "td.estimate"}, {"Times"}},
                  table)) +
      curve_section(study, evidence.curve, rows.back().visits,
                    "The marks are those of the largest schedule. ");
  return tell(study, story, sweep, evidence, occasion);
}

Report report_on(const Protocol& study, const Diagnosis& diagnosis, const Occasion& occasion) {
  const std::vector<double> design = design_of(study, study.design.times);
  Evidence evidence;
  evidence.add_curve(study, design);
  const Story story{"How the estimator converges",
                    std::isnan(diagnosis.beta)
                        ? Html()
                        : fact("beta = " + with_error(diagnosis.beta, diagnosis.beta_se),
                               "the decay rate of the gradient's corrections"),
                    levels_section(diagnosis, "the study's times", {}) +
                        curve_section(study, evidence.curve, given_visits(study, design)),
                    {{{design, NAN, NAN}}}};
  return tell(study, story, diagnosis, evidence, occasion);
}

}  // namespace lindley::study_impl
