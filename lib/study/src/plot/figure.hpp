// A figure is plain data: a grid of panels, each with two axes and some layers. `to_svg` draws it.
//
//   to_svg({.title = "Decay", .panels = {{.x = {"time"}, .y = {"amount", Scale::log},
//                                         .layers = {Line{.points = points}}}}});
//
// All strings are text in UTF-8, never markup. Lengths are in pixels at the natural size.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace lindley::plot {

struct Colour {
  std::uint32_t rgb = 0;
  bool operator==(const Colour&) const = default;
};

inline constexpr Colour black{0x1a1a1a}, grey{0x8c8c8c};
/// Okabe and Ito's colours, which stay apart for colour-blind readers.
inline constexpr Colour blue{0x0072b2}, vermilion{0xd55e00}, green{0x009e73}, orange{0xe69f00},
    purple{0xcc79a7}, sky{0x56b4e9};
inline constexpr std::array palette{blue, vermilion, green, orange, purple, sky, grey};

enum class Stroke { solid, dashed, none };
enum class Marker { none, circle, square, triangle };

struct Style {
  Colour colour = black;
  Stroke stroke = Stroke::solid;
  Marker marker = Marker::none;
  bool operator==(const Style&) const = default;
};

struct Point {
  double x = 0;
  double y = 0;
};

/// A point that an axis cannot show (not finite, or not positive on a log scale) leaves a gap.
struct Line {
  std::string label{};  ///< for the legend; empty to stay out of it
  std::vector<Point> points{};
  Style style{};
  std::vector<double> errors{};  ///< empty, or by point: how far a bar reaches up and down
};

/// A shaded area. On a log scale, a lower edge that is not positive reaches the panel's foot.
struct Band {
  struct Slice {
    double x = 0;
    double lower = 0;
    double upper = 0;
  };
  std::string label{};
  std::vector<Slice> slices{};
  Colour colour = black;
};

/// A row of dots. Those that would hide each other are piled up, so that they can be counted.
struct Strip {
  std::string label{};
  std::vector<double> x{};
  double y = 0;
  Colour colour = black;
  double headroom = 48;  ///< piles are squeezed to stay below this height
};

/// Dots that each stand for one or more things. One that stands for more has a ring, and its count
/// beside it if there is room. A dot below the panel sits on its foot.
struct Marks {
  struct Mark {
    Point at;
    std::size_t count = 1;
  };
  std::string label{};
  std::vector<Mark> marks{};
  Colour colour = black;
};

/// Stretches of the x axis, shaded over the panel's height. They may overlap, and grow no darker.
struct Spans {
  struct Span {
    double from = 0;
    double to = 0;
  };
  std::string label{};
  std::vector<Span> spans{};
  Colour colour = black;
};

using Layer = std::variant<Line, Band, Strip, Marks, Spans>;

enum class Scale { linear, log };

struct Tick {
  double value = 0;
  std::string label{};
  std::string exponent{};  ///< set as a superscript after the label
};

struct Axis {
  std::string label{};
  Scale scale = Scale::linear;
  std::optional<double> min{};  ///< an end that is not given follows the data
  std::optional<double> max{};
  std::vector<Tick> ticks{};  ///< empty for round numbers
  bool counts = false;        ///< then those are whole numbers
};

struct Panel {
  std::string title{};
  Axis x{};
  Axis y{};
  std::vector<Layer> layers{};  ///< from back to front
};

/// The panels share one legend, which stands below them and so covers no data.
struct Figure {
  std::string title{};  ///< not drawn: it names the image for screen readers
  std::vector<Panel> panels{};
  std::size_t columns = 1;
  double panel_width = 640;  ///< with the axes and their labels
  double panel_height = 380;
};

/// One `svg` element that scales to its container. It has no ids, scripts or style sheets, so it
/// can be saved as a file or placed in a page beside others. Throws std::invalid_argument if there
/// are no columns, or if the given ends of an axis are out of order or off its scale.
std::string to_svg(const Figure& figure);

}  // namespace lindley::plot
