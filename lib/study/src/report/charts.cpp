#include "report/charts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>

#include "protocol/problem.hpp"
#include "protocol/time_unit.hpp"
#include "protocol/timeline.hpp"

namespace lindley::study_impl {
namespace {

using plot::Marker;
using plot::Stroke;

plot::Figure figure_of(plot::Panel panel, double height = 290) {
  std::string title = panel.title;
  return {.title = std::move(title),
          .panels = {std::move(panel)},
          .panel_width = 400,
          .panel_height = height};
}

std::string with_bracketed(const std::string& name, const std::string& unit) {
  return unit.empty() ? name : name + " (" + unit + ")";
}

/// A little wider than the window, so that a mark on its edge stands clear of the frame.
plot::Axis time_axis(const Protocol& study) {
  const auto [first, last] = study.design.window;
  const double margin = 0.025 * (last - first);
  return {.label = time_label(study), .min = first - margin, .max = last + margin};
}

double typical_at(double time, const Curve& curve) {
  const auto after = std::ranges::lower_bound(curve, time, {}, &CurvePoint::time);
  return (after == curve.end() ? curve.back() : *after).typical;
}

plot::Panel curve_panel(const Protocol& study, const Curve& curve, std::span<const Visit> visits) {
  plot::Spans windows{.label = "window", .colour = plot::orange};
  plot::Marks samples{.label = "sample", .colour = plot::vermilion};
  for (const Visit& visit : visits) {
    samples.marks.push_back({{visit.time, typical_at(visit.time, curve)}, visit.samples});
    if (visit.window) windows.spans.push_back({visit.window->lower, visit.window->upper});
  }
  plot::Line typical{.label = "typical subject", .style = {plot::blue}};
  plot::Band band{.label = "90% of subjects", .colour = plot::blue};
  for (const CurvePoint& point : curve) {
    typical.points.push_back({point.time, point.typical});
    band.slices.push_back({point.time, point.lower, point.upper});
  }

  const bool is_built_in = std::holds_alternative<pk::Model>(study.model);
  plot::Panel panel{.title = "Linear scale",
                    .x = time_axis(study),
                    .y = {with_bracketed(is_built_in ? "Concentration" : "Observed value",
                                         study.units.concentration)},
                    .layers = {typical, band}};
  if (const auto lloq = lloq_of(study.noise)) {
    panel.layers.emplace_back(plot::Line{"limit of quantification",
                                         {{curve.front().time, *lloq}, {curve.back().time, *lloq}},
                                         {plot::black, Stroke::dashed}});
  }
  if (!windows.spans.empty()) panel.layers.insert(panel.layers.begin(), windows);
  panel.layers.emplace_back(samples);
  return panel;
}

/// A curve that starts from zero has no least logarithm. This shows the samples, the limit of
/// quantification and the end of the band, but no more than a few powers of ten.
double logarithmic_foot(const Protocol& study, const Curve& curve, std::span<const Visit> visits,
                        double top) {
  double foot = lloq_of(study.noise).value_or(top);
  const auto reach = [&](double value, double deepest) {
    if (value > 0) foot = std::min(foot, std::max(value, deepest * top));
  };
  for (const Visit& visit : visits) reach(typical_at(visit.time, curve), 1e-6);
  reach(curve.back().lower, 1e-4);
  for (const CurvePoint& point : curve) reach(point.lower, 0.03);
  return foot / 1.3;
}

}  // namespace

std::string time_label(const Protocol& study) {
  const std::string& unit = study.units.time;
  const bool is_time = seconds_in(unit) || !study.doses.empty();
  return with_bracketed(is_time ? "Time" : "t", unit);
}

std::vector<plot::Figure> curve_charts(const Protocol& study, const Curve& curve,
                                       std::span<const Visit> visits) {
  plot::Panel panel = curve_panel(study, curve, visits);
  if (std::holds_alternative<pk::Model>(study.model)) panel.y.min = 0;
  std::vector figures{figure_of(panel)};
  const double top = std::ranges::max(curve, {}, &CurvePoint::upper).upper;
  if (top > 1e-300) {
    panel.title = "Logarithmic scale";
    panel.y.scale = plot::Scale::log;
    panel.y.min = logarithmic_foot(study, curve, visits, top);
    panel.y.max = 1.3 * std::max(top, lloq_of(study.noise).value_or(0));
    figures.push_back(figure_of(panel));
  }
  return figures;
}

plot::Figure schedules_chart(const Protocol& study, const std::string& row_label,
                             std::span<const ScheduleRow> rows) {
  const auto count = static_cast<double>(rows.size());
  plot::Panel panel{.title = "The schedules",
                    .x = time_axis(study),
                    .y = {.label = row_label, .min = 0.3, .max = count + 0.8}};
  for (double height = count; const ScheduleRow& row : rows) {
    plot::Marks marks{.colour = row.stands_out ? plot::vermilion : plot::blue};
    for (const Visit& visit : row.visits)
      marks.marks.push_back({{visit.time, height}, visit.samples});
    panel.layers.emplace_back(std::move(marks));
    panel.y.ticks.push_back({height--, row.name});
  }
  return figure_of(panel, std::max(290.0, 90 + 26 * count));
}

plot::Figure readings_chart(const std::string& title, const std::string& x_label,
                            const std::string& y_label, std::span<const Reading> readings,
                            Stroke stroke) {
  plot::Line line{.style = {plot::blue, stroke, Marker::circle}};
  for (const auto [at, value, se] : readings) {
    line.points.push_back({at, value});
    line.errors.push_back(2 * se);
  }
  plot::Axis x{.label = x_label, .counts = true};
  if (stroke == Stroke::none) {
    x.min = readings.front().at - 0.5;
    x.max = readings.back().at + 0.5;
  }
  return figure_of({.title = title, .x = x, .y = {y_label}, .layers = {line}});
}

plot::Figure paths_chart(const Protocol& study, const Trace& trace) {
  constexpr std::size_t most_paths = 200;
  constexpr std::size_t most_points = 20'000;
  const std::size_t samples = study.design.times.size();
  const std::size_t stride = 1 + trace.steps.size() * std::min(samples, most_paths) / most_points;
  plot::Panel panel{.title = "The sampling times",
                    .x = {.label = "Iteration", .counts = true},
                    .y = time_axis(study)};
  for (std::size_t j = 0; j < samples; j += 1 + (samples - 1) / most_paths) {
    plot::Line path{.style = {plot::blue}};
    for (std::size_t i = 0; i < trace.steps.size(); ++i) {
      if (i % stride != 0 && i + 1 != trace.steps.size()) continue;
      path.points.push_back(
          {static_cast<double>(trace.steps[i].iteration), trace.steps[i].design[j]});
    }
    panel.layers.emplace_back(std::move(path));
  }
  return figure_of(panel);
}

plot::Figure levels_chart(const Diagnosis& diagnosis) {
  plot::Line estimates{.label = "gradient", .style = {plot::grey, Stroke::solid, Marker::square}};
  plot::Line corrections{.label = "its correction",
                         .style = {plot::blue, Stroke::solid, Marker::circle}};
  for (const LevelDiagnosis& row : diagnosis.levels) {
    const auto level = static_cast<double>(row.level);
    estimates.points.push_back({level, row.estimate_mean_square});
    estimates.errors.push_back(2 * row.estimate_mean_square_se);
    corrections.points.push_back({level, row.correction_mean_square});
    corrections.errors.push_back(2 * row.correction_mean_square_se);
  }
  plot::Panel panel{.title = "Decay over the levels",
                    .x = {.label = "Level", .counts = true},
                    .y = {"Mean square", plot::Scale::log},
                    .layers = {estimates, corrections}};
  if (const auto tau = diagnosis.method.level_decay; tau && corrections.points.size() > 2) {
    const plot::Point first = corrections.points[1];
    const double last = corrections.points.back().x;
    panel.layers.emplace_back(
        plot::Line{"the least decay that will do",
                   {first, {last, first.y * std::exp2(*tau * (first.x - last))}},
                   {plot::vermilion, Stroke::dashed}});
  }
  return figure_of(panel);
}

}  // namespace lindley::study_impl
