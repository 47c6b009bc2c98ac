#include "paper/figures.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "paper/pk_case.hpp"
#include "paper/test_case.hpp"

namespace lindley::paper {
namespace {

using plot::Band, plot::Csv, plot::Line, plot::Marker, plot::Panel, plot::Scale, plot::Stroke;

constexpr double page_width = 840;

/// A line through means, in a band of one standard error.
class MeanCurve {
 public:
  MeanCurve(std::string label, plot::Style style)
      : line_{.label = std::move(label), .style = style}, band_{.colour = style.colour} {}

  void add(double x, Measured y) {
    line_.points.push_back({x, y.value});
    band_.slices.push_back({x, y.value - y.se, y.value + y.se});
  }

  void draw_on(Panel& panel, bool with_band = true) const {
    if (with_band) panel.layers.emplace_back(band_);
    panel.layers.emplace_back(line_);
  }

 private:
  Line line_;
  Band band_;
};

Exhibit eig_and_bound() {
  Csv data({"design", "eig", "upper_bound"});
  Line eig{.label = "EIG"};
  Line bound{.label = "the upper bound that nested M = 1 climbs",
             .style = {plot::vermilion, Stroke::dashed}};
  for (int step = 0; step <= 120; ++step) {
    const double design = step / 40.0;
    eig.points.push_back({design, test_case::eig(design)});
    bound.points.push_back({design, test_case::eig_bound(design)});
    data.add_row({design, eig.points.back().y, bound.points.back().y});
  }
  const Line optimum{"optimum",
                     {{test_case::optimum, test_case::eig(test_case::optimum)}},
                     {plot::blue, Stroke::none, Marker::circle}};
  const plot::Axis x{.label = "design", .min = 0, .max = 3};
  return {"figure1",
          {.title = "The EIG of the test case and its upper bound",
           .panels = {{"EIG and bound", x, {.label = "nats", .min = 0}, {eig, bound, optimum}},
                      {"EIG alone", x, {.label = "nats"}, {eig, optimum}}},
           .columns = 2,
           .panel_width = page_width / 2,
           .panel_height = 300},
          data};
}

struct DecayPanel {
  std::string place;
  const Decay* antithetic;
  const Decay* naive = nullptr;
};

/// One axis for all panels, so that slopes can be compared by eye.
plot::Axis mean_square_axis(const std::vector<DecayPanel>& places) {
  double least = INFINITY;
  double most = 0;
  for (const DecayPanel& at : places) {
    for (const Decay::Level& level : at.antithetic->levels) {
      least = std::min(least, level.correction.value);
      most = std::max(most, level.estimate.value);
    }
  }
  return {"mean square", Scale::log, least / 3, most * 2};
}

Exhibit decays(std::string name, std::string title, const std::vector<DecayPanel>& places) {
  Exhibit exhibit{std::move(name),
                  {.title = std::move(title),
                   .columns = places.size(),
                   .panel_width = page_width / static_cast<double>(places.size()),
                   .panel_height = 330},
                  Csv({"place", "variable", "level", "mean_square", "se"})};
  for (const DecayPanel& at : places) {
    Panel panel{.title = fmt::format("At {}: \u03b2 = {:.2f}", at.place, at.antithetic->beta.value),
                .x = {.label = "level"},
                .y = mean_square_axis(places)};
    const auto draw = [&](const std::string& variable, const Decay& decay,
                          Measured Decay::Level::*field, plot::Style style) {
      MeanCurve curve(variable, style);
      for (std::size_t level = 0; level < decay.levels.size(); ++level) {
        const Measured mean_square = decay.levels[level].*field;
        curve.add(static_cast<double>(level), mean_square);
        exhibit.data.add_row({at.place, variable, level, mean_square.value, mean_square.se});
      }
      curve.draw_on(panel);
    };
    draw("estimate", *at.antithetic, &Decay::Level::estimate,
         {plot::black, Stroke::dashed, Marker::triangle});
    if (at.naive != nullptr) {
      draw("naive correction", *at.naive, &Decay::Level::correction,
           {plot::vermilion, Stroke::solid, Marker::square});
    }
    draw("antithetic correction", *at.antithetic, &Decay::Level::correction,
         {plot::blue, Stroke::solid, Marker::circle});
    exhibit.figure.panels.push_back(panel);
  }
  return exhibit;
}

Exhibit convergence(const TestCaseResults& results) {
  Csv data({"estimator", "cost", "mean_design", "mean_squared_error", "se"});
  Panel panel{.x = {.label = "cost: inner samples M \u00d7 iterations t", .scale = Scale::log},
              .y = {.label = "squared distance from the optimum", .scale = Scale::log}};
  const auto draw = [&](const TestCaseResults::Ascents& ascents, plot::Style style) {
    MeanCurve curve(ascents.estimator, style);
    for (std::size_t stop = 0; stop < ascents.cost.size(); ++stop) {
      const auto at_stop = [stop](const auto& path) { return path[stop]; };
      const Measured error = mean_over(ascents.squared_errors, at_stop);
      curve.add(ascents.cost[stop], error);
      data.add_row({ascents.estimator, ascents.cost[stop],
                    mean_over(ascents.designs, at_stop).value, error.value, error.se});
    }
    // One stray run makes an error as large as the mean, and a band that would cover the panel.
    curve.draw_on(panel, style.stroke == Stroke::solid);
  };
  for (std::size_t i = 0; i < results.nested.size(); ++i) {
    draw(results.nested[i], {plot::palette.at(i)});
  }
  TestCaseResults::Ascents converged = without_strays(results.multilevel);
  const std::size_t strays = results.multilevel.designs.size() - converged.designs.size();
  if (strays > 0) {
    converged.estimator += fmt::format(" less {} stray run{}", strays, strays > 1 ? "s" : "");
    draw(results.multilevel, {plot::black, Stroke::dashed});
  }
  draw(converged, {plot::black});
  return {"figure3",
          {.title = "Convergence to the optimal design of the test case",
           .panels = {panel},
           .panel_width = page_width,
           .panel_height = 440},
          data};
}

auto coloured_estimators(const PkResults& results) {
  return std::array{std::pair{&results.nested, plot::vermilion},
                    std::pair{&results.multilevel, plot::blue}};
}

Exhibit sampling_times(const PkResults& results) {
  Exhibit exhibit{"figure4",
                  {.title = "The sampling times of one run of each estimator",
                   .columns = 2,
                   .panel_width = page_width / 2,
                   .panel_height = 540},
                  Csv({"estimator", "iteration", "sample", "time"})};
  for (const auto& [ascents, colour] : coloured_estimators(results)) {
    auto row = static_cast<double>(results.snapshots.size());
    Panel panel{.title = ascents->estimator,
                .x = {.label = "hours after the dose",
                      .min = pk_case::window.lower - 0.5,
                      .max = pk_case::window.upper},
                .y = {.label = "iteration", .min = -0.3, .max = row - 0.6}};
    for (const std::uint64_t iteration : results.snapshots) {
      const Design& times = ascents->long_runs.front().designs.at(iteration);
      panel.y.ticks.push_back({--row, std::to_string(iteration)});
      panel.layers.emplace_back(plot::Strip{.x = times, .y = row, .colour = colour});
      for (std::size_t i = 0; i < times.size(); ++i) {
        exhibit.data.add_row({ascents->estimator, iteration, i + 1, times[i]});
      }
    }
    exhibit.figure.panels.push_back(panel);
  }
  return exhibit;
}

Exhibit eig_by_iteration(const PkResults& results) {
  Csv data({"estimator", "iteration", "mean_eig", "se"});
  Panel whole{.title = "The whole run", .x = {.label = "iteration"}, .y = {.label = "EIG (nats)"}};
  const std::uint64_t settling = results.snapshots.back() / 10;
  Panel settled{fmt::format("From iteration {}", settling), whole.x, whole.y};
  for (const auto& [ascents, colour] : coloured_estimators(results)) {
    MeanCurve all(ascents->estimator, {colour, Stroke::solid, Marker::circle});
    MeanCurve later = all;
    for (const auto& [iteration, unused] : ascents->long_runs.front().eigs) {
      const Measured eig = mean_eig(*ascents, iteration);
      all.add(static_cast<double>(iteration), eig);
      if (iteration >= settling) later.add(static_cast<double>(iteration), eig);
      data.add_row({ascents->estimator, iteration, eig.value, eig.se});
    }
    all.draw_on(whole);
    later.draw_on(settled);
  }
  return {"figure6",
          {.title = "The EIG of the pharmacokinetic model along the runs",
           .panels = {whole, settled},
           .columns = 2,
           .panel_width = page_width / 2,
           .panel_height = 330},
          data};
}

}  // namespace

std::vector<Exhibit> exhibits(const TestCaseResults& results) {
  std::vector<DecayPanel> places;
  places.reserve(results.sites.size());
  for (const auto& site : results.sites)
    places.push_back({site.name, &site.antithetic, &site.naive});
  return {eig_and_bound(), decays("figure2", "The levels of the test case", places),
          convergence(results)};
}

std::vector<Exhibit> exhibits(const PkResults& results) {
  std::vector<DecayPanel> places;
  places.reserve(results.decays.size());
  for (const auto& [iteration, decay] : results.decays) {
    places.push_back({fmt::format("t = {}", iteration), &decay});
  }
  return {sampling_times(results),
          decays("figure5", "The levels of the pharmacokinetic model", places),
          eig_by_iteration(results)};
}

}  // namespace lindley::paper
