#include "plot/canvas.hpp"

#include <array>
#include <cmath>
#include <cstddef>

#include <fmt/format.h>

#include "plot/text.hpp"

namespace lindley::plot {
namespace {

/// Finer steps than a tenth of a pixel would only make the file longer.
double tenths(double pixels) { return std::round(10 * pixels) / 10; }

std::string hex(Colour colour) { return fmt::format("#{:06x}", colour.rgb); }

std::string coordinates(std::span<const Point> points) {
  std::string list;
  for (const Point& point : points) {
    list += fmt::format("{}{},{}", list.empty() ? "" : " ", tenths(point.x), tenths(point.y));
  }
  return list;
}

}  // namespace

void Canvas::line(std::span<const Point> points, Colour colour, double width, bool dashed) {
  elements_ += fmt::format(R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="{}"{}/>)",
                           coordinates(points), hex(colour), width,
                           dashed ? R"( stroke-dasharray="5 4")" : "");
  elements_ += '\n';
}

void Canvas::shade(std::span<const Point> outline, Colour colour, double opacity) {
  elements_ += fmt::format(R"(<polygon points="{}" fill="{}" fill-opacity="{}"/>)",
                           coordinates(outline), hex(colour), opacity);
  elements_ += '\n';
}

void Canvas::marker(Point at, Marker shape, Colour colour) {
  constexpr double r = marker_radius;
  const double x = tenths(at.x);
  const double y = tenths(at.y);
  switch (shape) {
    case Marker::none:
      return;
    case Marker::circle:
      elements_ += fmt::format(R"(<circle cx="{}" cy="{}" r="{}")", x, y, r);
      break;
    case Marker::square:
      elements_ += fmt::format(R"(<path d="M{} {}m-3-3h6v6h-6z")", x, y);
      break;
    case Marker::triangle:
      elements_ += fmt::format(R"(<path d="M{} {}m0-4.5l4 7h-8z")", x, y);
      break;
  }
  elements_ += fmt::format(" fill=\"{}\"/>\n", hex(colour));
}

void Canvas::ring(Point at, Colour colour) {
  elements_ += fmt::format(R"(<circle cx="{}" cy="{}" r="{}" fill="none" stroke="{}"/>)",
                           tenths(at.x), tenths(at.y), ring_radius, hex(colour));
  elements_ += '\n';
}

void Canvas::text(Point at, std::string_view text, Lettering lettering, std::string_view exponent) {
  if (text.empty()) return;
  constexpr std::array anchors{"start", "middle", "end"};
  elements_ += fmt::format(R"(<text x="{}" y="{}" text-anchor="{}")", tenths(at.x),
                           tenths(at.y + 0.35 * font_size),
                           anchors[static_cast<std::size_t>(lettering.anchor)]);
  if (lettering.bold) elements_ += R"( font-weight="bold")";
  if (lettering.halo) elements_ += R"( stroke="#fff" stroke-width="3" paint-order="stroke")";
  if (lettering.upward) {
    elements_ += fmt::format(R"-( transform="rotate(-90 {} {})")-", tenths(at.x), tenths(at.y));
  }
  if (const double size = lettering.room / text_width(text); size < font_size) {
    elements_ += fmt::format(R"( font-size="{}")", tenths(size));
  }
  elements_ += '>' + escape(text);
  if (!exponent.empty()) {
    elements_ += fmt::format(R"(<tspan dy="-5" font-size="75%">{}</tspan>)", escape(exponent));
  }
  elements_ += "</text>\n";
}

// A nested viewport clips without the id that a clipPath needs, which could clash within a page.
void Canvas::add_clipped(const Canvas& other, Box box) {
  elements_ +=
      fmt::format(R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">)",
                  tenths(box.left), tenths(box.top), tenths(box.width), tenths(box.height));
  elements_ += '\n' + other.elements_ + "</svg>\n";
}

std::string Canvas::document(std::string_view title, double width, double height) const {
  return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" role="img" )"
                     R"(font-family="Helvetica, Arial, sans-serif" font-size="{2}" fill="{3}" )"
                     R"(stroke-linejoin="round">
<title>{4}</title>
<rect width="{0}" height="{1}" fill="#fff"/>
{5}</svg>
)",
                     tenths(width), tenths(height), font_size, hex(black), escape(title),
                     elements_);
}

}  // namespace lindley::plot
