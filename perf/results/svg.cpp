#include <algorithm>
#include <cstdlib>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "plot/figure.hpp"
#include "results/formats.hpp"

namespace lindley::perf {
namespace {

/// Where `name` is in `known`, which gains it if it is new.
std::size_t enrol(Labels& known, const std::string& name) {
  const auto index = static_cast<std::size_t>(std::ranges::find(known, name) - known.begin());
  if (index == known.size()) known.push_back(name);
  return index;
}

bool is_count(const std::string& label) {
  return label.find_first_not_of("0123456789") == std::string::npos;
}

plot::Style style_of(std::size_t series, bool joined) {
  constexpr std::array markers{plot::Marker::circle, plot::Marker::square, plot::Marker::triangle};
  return {plot::palette.at(series % plot::palette.size()),
          joined ? plot::Stroke::solid : plot::Stroke::none, markers.at(series % markers.size())};
}

// Numbers go on a log scale, and words side by side.
plot::Panel panel_of(const Table& table, const Chart& chart) {
  const auto found = std::ranges::find(table.labels, chart.x);
  const bool x_is_label = found != table.labels.end();
  const std::ptrdiff_t along = found - table.labels.begin() - (x_is_label ? 0 : 1);
  const auto x_label = [along](const Record& row) { return row.labels.begin()[along]; };
  const bool words = x_is_label && !std::ranges::all_of(table.rows, is_count, x_label);

  Labels series;
  Labels categories;
  plot::Panel panel{.x = {chart.x, words ? plot::Scale::linear : plot::Scale::log},
                    .y = {chart.y, chart.log_y ? plot::Scale::log : plot::Scale::linear}};
  for (const Record& row : table.rows) {
    Labels others = row.labels;
    others.erase(others.begin() + along);
    const std::size_t s = enrol(series, fmt::format("{}", fmt::join(others, ", ")));
    if (s == panel.layers.size()) {
      panel.layers.emplace_back(plot::Line{.label = series[s], .style = style_of(s, !words)});
    }
    const double x = words        ? static_cast<double>(enrol(categories, x_label(row)))
                     : x_is_label ? std::stod(x_label(row))
                                  : table.value(row, chart.x);
    std::get<plot::Line>(panel.layers[s]).points.push_back({x, table.value(row, chart.y)});
  }
  for (std::size_t i = 0; i < categories.size(); ++i) {
    panel.x.ticks.push_back({static_cast<double>(i), categories[i]});
    panel.x.min = -0.5;
    panel.x.max = static_cast<double>(i) + 0.5;
  }
  return panel;
}

}  // namespace

std::string to_svg(const Table& table) {
  plot::Figure figure{.title = table.title, .columns = table.charts.size() > 1 ? 2U : 1U};
  for (const Chart& chart : table.charts) figure.panels.push_back(panel_of(table, chart));
  return plot::to_svg(figure);
}

}  // namespace lindley::perf
