#include "report/sections.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/summary.hpp"
#include "output/text.hpp"
#include "report/charts.hpp"
#include "report/clock.hpp"
#include "text/spelling.hpp"

namespace lindley::study_impl {
namespace {

/// A figure over a bar, whose length is `share` of its cell.
Html with_bar(const Html& figure, double share) {
  return figure + Html::trusted(fmt::format(R"(<span class="bar" style="width:{:.1f}%"></span>)",
                                            100 * std::clamp(share, 0.0, 1.0)));
}

/// Such as "(2.27 ± 0.26)e-05".
std::string scientific_with_error(double value, double error) {
  if (!(value > 0 && std::isfinite(value))) return fmt::format("{:g}", value);
  const int exponent = static_cast<int>(std::floor(std::log10(value)));
  const double power = std::pow(10, exponent);
  return fmt::format("({:.2f} ± {:.2f})e{}", value / power, error / power, exponent);
}

/// What the times count from.
std::string origin_of_time(const Protocol& study) {
  const auto& doses = study.doses;
  if (doses.empty() || std::ranges::min(doses, {}, &pk::Dose::time).time != 0)
    return "After time 0";
  if (std::ranges::any_of(doses, &pk::Dose::steady_state)) return "After the dose at time 0";
  return doses.size() == 1 && !doses.front().is_series() ? "After the dose"
                                                         : "After the first dose";
}

}  // namespace

Html fact(const std::string& figure, const std::string& meaning) {
  return element("div.fact", element("b", figure) +
                                 element("small", replaced(meaning, " ± ", "\u00A0±\u00A0")));
}

Html estimate(double value, double error, bool with_sign) {
  return typeset(replaced(with_error(value, error, with_sign), "-", "\u2212"));
}

Html warnings_box(std::span<const std::string> warnings) {
  if (warnings.empty()) return {};
  Html items;
  for (const std::string& warning : warnings) items += element("li", warning);
  return element("div.warnings", element("b", "Warnings") + element("ul", items)) + "\n";
}

Html visits_table(const Protocol& study, std::span<const Visit> visits) {
  const std::optional<double> unit = seconds_per_unit(study);
  std::vector<HtmlRow> rows;
  for (const Visit& visit : visits) {
    ClockTimes spelt{spell_time(visit.time, study), ""};
    if (unit) {
      spelt = on_the_clock(visit, *unit);
    } else if (visit.window) {
      spelt.window =
          spell_time(visit.window->lower, study) + " to " + spell_time(visit.window->upper, study);
    }
    // A range in brackets only tells how the replicates differ, which the window makes moot.
    rows.push_back({element("b", spelt.time), std::to_string(visit.samples), typeset(spelt.window),
                    unit ? spell_time(visit.time, study) : "",
                    visit.remark.starts_with('(') ? "" : visit.remark});
  }
  Html table = html_table({{unit ? origin_of_time(study) : time_label(study), "td.whole"},
                           {"Samples", "td.count"},
                           {"Window"},
                           {time_label(study), "td.aside"},
                           {"Remark"}},
                          rows);
  if (std::ranges::any_of(study.doses, &pk::Dose::is_infusion)) {
    table += element("p.note",
                     "Times count from the start of a dose, not from the end of its infusion.");
  }
  if (unit && study.units.time.empty()) {
    table += element("p.note", "The study names no unit of time, so hours are assumed.");
  }
  return table;
}

Html curve_section(const Protocol& study, const Curve& curve, std::span<const Visit> visits,
                   const std::string& whose) {
  if (curve.empty()) return {};
  const bool has_replicates =
      std::ranges::any_of(visits, [](const Visit& it) { return it.samples > 1; });
  return html_section(
      "Where the samples fall",
      html_figures(
          curve_charts(study, curve, visits),
          fmt::format(
              "{}The typical subject has every parameter at its median. The band "
              "runs from the 5th to the 95th percentile of {} subjects drawn from "
              "the prior, without measurement error.{}",
              whose, band_subjects,
              has_replicates ? " A ring marks replicates, and × gives their number." : "")));
}

Html precision_section(const Protocol& study, std::initializer_list<PrecisionColumn> columns) {
  if (columns.begin()->cv.empty()) return {};
  std::vector<HtmlColumn> headings{{"CV (%)"}, {"Before sampling", "td.meter"}};
  for (const PrecisionColumn& column : columns) headings.push_back({column.heading, "td.meter"});
  std::vector<HtmlRow> rows;
  for (std::size_t k = 0; k < study.parameters.uncertain.size(); ++k) {
    const Parameter& parameter = study.parameters.uncertain[k];
    const double before = prior_cv(parameter.marginal);
    const bool is_focus = std::ranges::count(study.focus, k) > 0;
    HtmlRow& row =
        rows.emplace_back(HtmlRow{element("b", parameter.name) + (is_focus ? " (focus)" : ""),
                                  with_bar(fmt::format("{:.1f}", before), 1)});
    for (const PrecisionColumn& column : columns) {
      const auto [percent, se] = column.cv[k];
      row.push_back(with_bar(estimate(percent, se), percent / before));
    }
  }
  return html_section("How well each parameter will be known",
                      html_table(headings, rows) +
                          element("p.note",
                                  "The coefficient of variation of one subject's parameter: under "
                                  "the prior, and given the samples, averaged over the data that "
                                  "may arise. Each bar is a share of the prior's."));
}

Html search_section(const Protocol& study, const Optimum& optimum, const Trace& trace,
                    bool is_rating_doubtful) {
  Html content = element("p", "It ended after " + search_line(optimum) + ".");
  std::vector<Reading> readings;
  for (const Trace::Step& step : trace.steps) {
    if (std::isnan(step.eig)) continue;
    readings.push_back({static_cast<double>(step.iteration), step.eig, step.eig_se});
  }
  if (trace.steps.size() > 1) {
    std::vector figures{paths_chart(study, trace)};
    std::string caption =
        "The times of the leading schedule, which jump when another takes the lead.";
    if (!readings.empty()) {
      figures.push_back(
          readings_chart("The information gain", "Iteration", "EIG (nats)", readings));
      caption +=
          " Its EIG was estimated afterwards from a small fresh sample; the bars are two standard "
          "errors";
      caption += is_rating_doubtful ? ", and may be too short." : ".";
    }
    content += html_figures(figures, caption);
  }
  std::vector<HtmlRow> rows;
  for (const RatedDesign& other : optimum.local_optima) {
    if (found_visits(study, other.design).size() > most_listed_times) continue;
    rows.push_back({estimate(other.eig, other.eig_se),
                    typeset(design_line(study, other.design, rough_spread))});
  }
  if (!rows.empty()) content += html_table({{"EIG (nats)", "td.estimate"}, {"Runners-up"}}, rows);
  return html_section("How the search went", content);
}

Html gradient_section(const Protocol& study, const Evaluation& evaluation) {
  std::vector<HtmlRow> rows;
  for (std::size_t j = 0; j < evaluation.gradient.size(); ++j) {
    rows.push_back({coordinate_name(study, j),
                    estimate(evaluation.gradient[j], evaluation.gradient_se[j], true)});
  }
  if (rows.empty()) return {};
  return html_section("Which way each time should move",
                      html_table({{time_label(study)}, {"Slope of the EIG", "td.estimate"}}, rows));
}

Html levels_section(const Diagnosis& diagnosis, const std::string& where, const Html& remarks) {
  std::vector<HtmlRow> rows;
  for (const LevelDiagnosis& row : diagnosis.levels) {
    rows.push_back(
        {std::to_string(row.level), std::to_string(row.inner_samples),
         scientific_with_error(row.estimate_mean_square, row.estimate_mean_square_se),
         scientific_with_error(row.correction_mean_square, row.correction_mean_square_se)});
  }
  const Html table = html_table({{"Level", "td.number"},
                                 {"Inner samples", "td.number"},
                                 {"Gradient²", "td.number"},
                                 {"Correction²", "td.number"}},
                                rows);
  const Html chart = Html::trusted(plot::to_svg(levels_chart(diagnosis)));
  return html_section(
      "Level diagnostics",
      element("p", fmt::format("Each level of the estimator doubles its inner samples and corrects "
                               "the level before. The corrections should fall as 2 to the power "
                               "−beta × level. At {}, {}.",
                               where, decay_line(diagnosis))) +
          element("figure", element("div.panels", chart + table)) + remarks);
}

Html labelled_list(std::string_view lines) {
  Html items;
  while (!lines.empty()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
    const std::string_view label = trimmed(line.substr(0, label_width));
    if (!label.empty()) items += element("dt", label);
    items += element("dd", line.substr(std::min(label_width, line.size()))) + "\n";
  }
  return element("dl.echo", items);
}

}  // namespace lindley::study_impl
