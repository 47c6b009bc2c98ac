// Lays a figure out: the panels on their grid, and the legend below them.
#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "plot/canvas.hpp"
#include "plot/figure.hpp"
#include "plot/ruler.hpp"
#include "plot/text.hpp"

namespace lindley::plot {
namespace {

using Anchor = Lettering::Anchor;

constexpr Colour grid_colour{0xe6e6e6};
constexpr double line_width = 1.6;
constexpr double band_opacity = 0.2;
constexpr double span_opacity = 0.13;  // it lies behind everything else
constexpr double line_height = 20;
constexpr double gap = 6;
constexpr double swatch_length = 24;
constexpr double legend_padding = swatch_length + 4 * gap;

/// The values that each axis must reach.
struct Extent {
  std::vector<double> x, y;

  void operator()(const Line& line) {
    for (const Point& point : line.points) add(point);
    for (std::size_t i = 0; i < line.errors.size(); ++i) {
      for (const double way : {-1, 1}) y.push_back(line.points.at(i).y + way * line.errors[i]);
    }
  }
  void operator()(const Band& band) {
    for (const Band::Slice& slice : band.slices) {
      add({slice.x, slice.lower});
      add({slice.x, slice.upper});
    }
  }
  void operator()(const Strip& strip) {
    for (const double at : strip.x) add({at, strip.y});
  }
  void operator()(const Marks& layer) {
    for (const Marks::Mark& mark : layer.marks) add(mark.at);
  }
  void operator()(const Spans& layer) {
    for (const auto [from, to] : layer.spans) x.insert(x.end(), {from, to});
  }
  void add(Point point) {
    x.push_back(point.x);
    y.push_back(point.y);
  }
};

double widest_label(const std::vector<Tick>& ticks) {
  double widest = 0;
  for (const Tick& tick : ticks) {
    widest = std::max(widest, text_width(tick.label) + 0.75 * text_width(tick.exponent));
  }
  return font_size * widest;
}

/// The runs of consecutive items that can be drawn.
template <class Item>
std::vector<std::span<const Item>> unbroken_runs(const std::vector<Item>& items, auto drawable) {
  std::vector<std::span<const Item>> runs;
  for (auto end = items.begin();;) {
    const auto begin = std::find_if(end, items.end(), drawable);
    if (begin == items.end()) return runs;
    end = std::find_if_not(begin, items.end(), drawable);
    runs.emplace_back(begin, end);
  }
}

/// For ascending positions, the lowest storey on which each dot touches no other.
std::vector<double> storeys(const std::vector<double>& positions, double diameter) {
  std::vector<double> result;
  std::vector<double> free_from;
  for (const double x : positions) {
    std::size_t storey = 0;
    while (storey < free_from.size() && free_from[storey] > x) ++storey;
    free_from.resize(std::max(free_from.size(), storey + 1));
    free_from[storey] = x + diameter;
    result.push_back(static_cast<double>(storey));
  }
  return result;
}

class PanelPainter {
 public:
  PanelPainter(const Panel& panel, const Extent& extent, Box cell)
      : panel_(panel), x_(panel.x, extent.x), y_(panel.y, extent.y), cell_(cell) {
    frame_.top = cell.top + 2 * gap + (panel.title.empty() ? 0 : line_height);
    frame_.height =
        cell.bottom() - frame_.top - gap - (panel.x.label.empty() ? 1 : 2) * line_height;
    y_ticks_ = y_.ticks(frame_.height / (1.8 * line_height));
    frame_.left =
        cell.left + 2 * gap + widest_label(y_ticks_) + (panel.y.label.empty() ? 0 : line_height);

    const double room = cell.right() - frame_.left;
    const double label = widest_label(x_.ticks(room / (3 * line_height)));
    frame_.width = room - std::max(3 * gap, label / 2);
    x_ticks_ = x_.ticks(frame_.width / std::max(2.4 * line_height, label + 2 * gap));
  }

  void paint(Canvas& canvas) {
    paint_axes(canvas);
    paint_titles(canvas);
    for (const Layer& layer : panel_.layers) std::visit([this](auto& it) { add(it); }, layer);
    paint_counts();
    canvas.add_clipped(curves_, frame_);
    canvas.add_clipped(markers_, cell_);  // whole, even on the frame's edge
  }

 private:
  /// Far-off points are pulled in to where renderers still cope.
  [[nodiscard]] Point pixel(double x, double y) const {
    const auto bounded = [](double position) { return std::clamp(position, -100.0, 100.0); };
    return {frame_.left + frame_.width * bounded(x_.position(x)),
            frame_.bottom() - frame_.height * bounded(y_.position(y))};
  }

  void paint_axes(Canvas& canvas) const {
    const auto [left, top, right, bottom] =
        std::array{frame_.left, frame_.top, frame_.right(), frame_.bottom()};
    for (const Tick& tick : x_ticks_) {
      const double x = pixel(tick.value, 1).x;
      canvas.line({{{x, top}, {x, bottom}}}, grid_colour, 1);
      canvas.text({x, bottom + 0.7 * line_height}, tick.label, {}, tick.exponent);
    }
    for (const Tick& tick : y_ticks_) {
      const double y = pixel(1, tick.value).y;
      canvas.line({{{left, y}, {right, y}}}, grid_colour, 1);
      canvas.text({left - gap, y}, tick.label, {.anchor = Anchor::end}, tick.exponent);
    }
    canvas.line({{{left, top}, {left, bottom}, {right, bottom}}}, grey, 1);
  }

  void paint_titles(Canvas& canvas) const {
    const Point centre{frame_.left + frame_.width / 2, frame_.top + frame_.height / 2};
    const double inset = gap + font_size / 2;
    canvas.text({centre.x, cell_.top + gap + inset}, panel_.title,
                {.bold = true, .room = frame_.width});
    canvas.text({centre.x, cell_.bottom() - inset}, panel_.x.label, {.room = frame_.width});
    canvas.text({cell_.left + inset, centre.y}, panel_.y.label,
                {.upward = true, .room = frame_.height});
  }

  void add(const Line& line) {
    const Style& style = line.style;
    const auto drawable = [this](Point p) { return x_.can_show(p.x) && y_.can_show(p.y); };
    for (const auto run : unbroken_runs(line.points, drawable)) {
      std::vector<Point> path;
      for (const auto [x, y] : run) {
        path.push_back(pixel(x, y));
        if (x_.covers(x) && y_.covers(y)) markers_.marker(path.back(), style.marker, style.colour);
      }
      if (style.stroke == Stroke::none) continue;
      curves_.line(path, style.colour, line_width, style.stroke == Stroke::dashed);
    }
    for (std::size_t i = 0; i < line.errors.size(); ++i) {
      const auto [x, y] = line.points[i];
      if (!drawable({x, y}) || !std::isfinite(line.errors[i])) continue;
      curves_.line({{pixel(x, y - line.errors[i]), pixel(x, y + line.errors[i])}}, style.colour,
                   1.2);
    }
  }

  void add(const Band& band) {
    const auto drawable = [this](const Band::Slice& slice) {
      return x_.can_show(slice.x) && y_.can_show(slice.upper) && !std::isnan(slice.lower);
    };
    for (const auto run : unbroken_runs(band.slices, drawable)) {
      std::vector<Point> outline;
      for (const Band::Slice& slice : run) outline.push_back(pixel(slice.x, slice.lower));
      std::reverse(outline.begin(), outline.end());
      for (const Band::Slice& slice : run) outline.push_back(pixel(slice.x, slice.upper));
      curves_.shade(outline, band.colour, band_opacity);
    }
  }

  void add(const Strip& strip) {
    constexpr double diameter = 2 * marker_radius + 0.5;
    std::vector<double> positions;
    for (const double x : strip.x) {
      if (x_.covers(x)) positions.push_back(pixel(x, strip.y).x);
    }
    if (positions.empty() || !y_.covers(strip.y)) return;
    std::sort(positions.begin(), positions.end());

    const std::vector<double> storey = storeys(positions, diameter);
    const double highest = *std::max_element(storey.begin(), storey.end());
    const double pitch = std::min(diameter, strip.headroom / std::max(highest, 1.0));
    const double ground = pixel(1, strip.y).y;
    for (std::size_t i = 0; i < positions.size(); ++i) {
      markers_.marker({positions[i], ground - pitch * storey[i]}, Marker::circle, strip.colour);
    }
  }

  void add(const Marks& layer) {
    for (const auto& [at, count] : layer.marks) {
      if (!x_.covers(at.x) || std::isnan(at.y)) continue;
      Point centre = pixel(at.x, at.y);
      centre.y = std::clamp(centre.y, frame_.top, frame_.bottom());
      markers_.marker(centre, Marker::circle, layer.colour);
      const double radius = count > 1 ? ring_radius : marker_radius;
      taken_.push_back({centre.x - radius, centre.y - radius, 2 * radius, 2 * radius});
      if (count == 1) continue;
      markers_.ring(centre, layer.colour);
      counts_.emplace_back(centre, "\u00d7" + std::to_string(count));
    }
  }

  void add(const Spans& layer) {
    constexpr double least_width = 1.5;
    std::vector<Spans::Span> spans = layer.spans;
    std::ranges::sort(spans, {}, &Spans::Span::from);
    for (auto span = spans.begin(); span != spans.end();) {
      const double left = pixel(span->from, 1).x;
      double right = left + least_width;
      for (; span != spans.end() && !(pixel(span->from, 1).x > right); ++span) {
        right = std::max(right, pixel(span->to, 1).x);
      }
      const double top = frame_.top;
      const double foot = frame_.bottom();
      curves_.shade({{{left, top}, {right, top}, {right, foot}, {left, foot}}}, layer.colour,
                    span_opacity);
    }
  }

  /// Each count takes the first place around its mark that is inside the frame, and free.
  void paint_counts() {
    constexpr std::array<Point, 8> directions{
        {{1, 0}, {0, -1}, {1, -1}, {0, 1}, {1, 1}, {-1, 0}, {-1, -1}, {-1, 1}}};
    for (const auto& [centre, text] : counts_) {
      const Point half{font_size * text_width(text) / 2 + 1, 0.62 * font_size};
      for (const Point way : directions) {
        const Point at{centre.x + way.x * (ring_radius + 0.5 + half.x),
                       centre.y + way.y * (ring_radius + 0.5 + half.y)};
        const Box box{at.x - half.x, at.y - half.y, 2 * half.x, 2 * half.y};
        if (box.left < frame_.left || box.right() > cell_.right() || box.top < frame_.top ||
            box.bottom() > frame_.bottom() ||
            std::ranges::any_of(taken_, [&](const Box& other) { return box.meets(other); })) {
          continue;
        }
        taken_.push_back(box);
        markers_.text(at, text, {.bold = true, .halo = true});
        break;
      }
    }
  }

  const Panel& panel_;
  Ruler x_, y_;
  Box cell_, frame_;
  std::vector<Tick> x_ticks_, y_ticks_;
  Canvas curves_, markers_;
  std::vector<Box> taken_;  ///< by marks and their counts
  std::vector<std::pair<Point, std::string>> counts_;
};

struct LegendEntry {
  std::string_view label;
  Style style;
  double shading = 0;
  bool operator==(const LegendEntry&) const = default;
};

LegendEntry entry_for(const Line& line) { return {line.label, line.style}; }
LegendEntry entry_for(const Band& band) {
  return {band.label, {band.colour, Stroke::none}, band_opacity};
}
LegendEntry entry_for(const Spans& it) {
  return {it.label, {it.colour, Stroke::none}, span_opacity};
}
LegendEntry entry_for(const auto& dots) {
  return {dots.label, {dots.colour, Stroke::none, Marker::circle}};
}

std::vector<LegendEntry> legend_entries(const Figure& figure) {
  std::vector<LegendEntry> entries;
  for (const Panel& panel : figure.panels) {
    for (const Layer& layer : panel.layers) {
      const LegendEntry entry = std::visit([](const auto& it) { return entry_for(it); }, layer);
      const bool listed = std::find(entries.begin(), entries.end(), entry) != entries.end();
      if (!entry.label.empty() && !listed) entries.push_back(entry);
    }
  }
  return entries;
}

void paint_swatch(Canvas& canvas, const LegendEntry& entry, Point start) {
  const auto [x, y] = start;
  const double end = x + swatch_length;
  const auto [colour, stroke, marker] = entry.style;
  if (entry.shading > 0) {
    canvas.shade({{{x, y - gap}, {end, y - gap}, {end, y + gap}, {x, y + gap}}}, colour,
                 entry.shading);
  }
  if (stroke != Stroke::none) {
    canvas.line({{start, {end, y}}}, colour, line_width, stroke == Stroke::dashed);
  }
  canvas.marker({x + swatch_length / 2, y}, marker, colour);
}

/// Where each column starts, and the last one ends, if the entries are dealt into this many rows.
std::vector<double> column_edges(const std::vector<LegendEntry>& entries, std::size_t rows) {
  std::vector<double> edges(1 + (entries.size() + rows - 1) / rows);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const double end = edges[i / rows] + legend_padding + font_size * text_width(entries[i].label);
    edges[i / rows + 1] = std::max(edges[i / rows + 1], end);
  }
  return edges;
}

/// Centred, in as few rows as fit. Returns the height.
double paint_legend(Canvas& canvas, const std::vector<LegendEntry>& entries, double top,
                    double width) {
  if (entries.empty()) return 0;
  std::size_t rows = 1;
  while (rows < entries.size() && column_edges(entries, rows).back() > width) ++rows;
  const std::vector<double> edges = column_edges(entries, rows);
  const double left = std::max(0.0, width - edges.back()) / 2 + gap;

  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Point at{left + edges[i / rows],
                   top + (static_cast<double>(i % rows) + 0.6) * line_height};
    paint_swatch(canvas, entries[i], at);
    canvas.text({at.x + swatch_length + gap, at.y}, entries[i].label,
                {.anchor = Anchor::start, .room = width - legend_padding});
  }
  return static_cast<double>(rows) * line_height + gap;
}

}  // namespace

std::string to_svg(const Figure& figure) {
  if (figure.columns == 0) throw std::invalid_argument("a figure needs at least one column");
  Canvas canvas;
  double height = 0;
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    const std::size_t row = i / figure.columns;
    const Box cell{static_cast<double>(i % figure.columns) * figure.panel_width,
                   static_cast<double>(row) * figure.panel_height, figure.panel_width,
                   figure.panel_height};
    Extent extent;
    for (const Layer& layer : figure.panels[i].layers) std::visit(extent, layer);
    PanelPainter(figure.panels[i], extent, cell).paint(canvas);
    height = cell.bottom();
  }
  const double width = static_cast<double>(figure.columns) * figure.panel_width;
  height += paint_legend(canvas, legend_entries(figure), height, width);
  return canvas.document(figure.title, width, height);
}

}  // namespace lindley::plot
