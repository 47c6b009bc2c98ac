// The few SVG shapes that figures are made of. Coordinates are pixels, with y running down.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "plot/figure.hpp"

namespace lindley::plot {

inline constexpr double font_size = 13;
inline constexpr double marker_radius = 3.5;
inline constexpr double ring_radius = 6.5;

struct Box {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] double right() const { return left + width; }
  [[nodiscard]] double bottom() const { return top + height; }
  [[nodiscard]] bool meets(const Box& other) const {
    return left < other.right() && other.left < right() && top < other.bottom() &&
           other.top < bottom();
  }
};

struct Lettering {
  enum class Anchor { start, middle, end };
  Anchor anchor = Anchor::middle;
  bool bold = false;
  bool upward = false;
  double room = 1e9;  ///< longer text is set smaller
  bool halo = false;  ///< keeps it legible over lines
};

class Canvas {
 public:
  void line(std::span<const Point> points, Colour colour, double width, bool dashed = false);
  void shade(std::span<const Point> outline, Colour colour, double opacity);
  void marker(Point at, Marker shape, Colour colour);
  void ring(Point at, Colour colour);
  /// `at` is halfway up the letters.
  void text(Point at, std::string_view text, Lettering lettering, std::string_view exponent = {});
  /// Adds what lies inside the box of another canvas.
  void add_clipped(const Canvas& other, Box box);

  [[nodiscard]] std::string document(std::string_view title, double width, double height) const;

 private:
  std::string elements_;
};

}  // namespace lindley::plot
