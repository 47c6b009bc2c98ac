#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "plot/csv.hpp"
#include "plot/figure.hpp"
#include "plot/ruler.hpp"
#include "plot/text.hpp"

BOOST_AUTO_TEST_SUITE(plot_test)

using namespace lindley::plot;

std::string tick_labels(const Axis& axis, const std::vector<double>& data, double intervals) {
  std::string labels;
  for (const Tick& tick : Ruler(axis, data).ticks(intervals)) {
    labels += (labels.empty() ? "" : " ") + tick.label;
    if (!tick.exponent.empty()) labels += '^' + tick.exponent;
  }
  return labels;
}

/// What follows each occurrence of `marker`.
std::vector<std::string> after(const std::string& text, const std::string& marker) {
  std::vector<std::string> rests;
  for (auto at = text.find(marker); at != std::string::npos; at = text.find(marker, at + 1)) {
    rests.push_back(text.substr(at + marker.size()));
  }
  return rests;
}

std::vector<Point> circles(const std::string& svg) {
  std::vector<Point> centres;
  for (const std::string& rest : after(svg, "<circle cx=\"")) {
    centres.push_back({std::stod(rest), std::stod(after(rest, "cy=\"").front())});
  }
  return centres;
}

std::string draw(const Axis& y, const Layer& layer) {
  return to_svg({.panels = {{.y = y, .layers = {layer}}}});
}

const Axis log_axis{.scale = Scale::log};
constexpr Style dots{.stroke = Stroke::none, .marker = Marker::circle};

BOOST_AUTO_TEST_CASE(linear_ticks_are_round) {
  BOOST_TEST(tick_labels({}, {0, 24}, 6) == "0 5 10 15 20");
  BOOST_TEST(tick_labels({.min = 0, .max = 0.3}, {}, 5) == "0.0 0.1 0.2 0.3");
  BOOST_TEST(tick_labels({}, {-1, 1}, 5) == "−1.0 −0.5 0.0 0.5 1.0");
  BOOST_TEST(tick_labels({}, {4.531, 4.546}, 5) == "4.535 4.540 4.545");
  BOOST_TEST(tick_labels({}, {0, 3e-9}, 5) == "0 1e-09 2e-09 3e-09");
}

BOOST_AUTO_TEST_CASE(log_ticks_suit_the_range) {
  BOOST_TEST(tick_labels(log_axis, {1e-8, 1}, 5) == "10^−8 10^−6 10^−4 10^−2 10^0");
  BOOST_TEST(tick_labels(log_axis, {0.1, 1000}, 5) == "0.1 1 10 100 1000");
  BOOST_TEST(tick_labels(log_axis, {0.5, 20}, 8) == "0.5 1 2 5 10 20");
  BOOST_TEST(tick_labels(log_axis, {3, 7}, 5) == "3 4 5 6 7");
}

BOOST_AUTO_TEST_CASE(any_data_get_an_axis_with_ticks) {
  const std::vector<std::vector<double>> awkward{
      {}, {0}, {7, 7}, {NAN, INFINITY}, {-3, 0}, {1, 1 + 1e-15}, {1e-200, 1e200}};
  for (const Axis& axis : {Axis{}, log_axis, Axis{.min = 10}, Axis{.max = -10}}) {
    for (const auto& data : awkward) {
      const auto ticks = Ruler(axis, data).ticks(1);
      BOOST_TEST(ticks.size() >= 2);
      BOOST_TEST(ticks.size() <= 7);
    }
  }
}

BOOST_AUTO_TEST_CASE(impossible_layouts_are_refused) {
  BOOST_CHECK_THROW(draw({.min = 1, .max = 1}, Line{}), std::invalid_argument);
  BOOST_CHECK_THROW(draw({.scale = Scale::log, .min = 0}, Line{}), std::invalid_argument);
  BOOST_CHECK_THROW(to_svg({.columns = 0}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(decades_are_evenly_spaced_and_run_upward) {
  const auto at = circles(draw(log_axis, Line{"", {{0, 1}, {1, 10}, {2, 100}}, dots}));
  BOOST_REQUIRE(at.size() == 3);
  BOOST_TEST(at[1].x > at[0].x);
  BOOST_TEST(at[1].y < at[0].y);
  BOOST_TEST(std::abs(at[0].y - 2 * at[1].y + at[2].y) < 0.3);
}

BOOST_AUTO_TEST_CASE(points_off_the_scale_leave_gaps) {
  const std::vector<Point> points{{0, 1}, {1, 2}, {2, 0}, {3, 1}, {4, 2}, {5, NAN}, {6, 1}, {7, 3}};
  const Band band{.slices = {{0, -1, 2}, {1, 1, 2}, {2, NAN, 2}, {3, 1, 2}, {4, 0, 2}}};
  const std::string svg =
      to_svg({.panels = {{.y = log_axis, .layers = {band, Line{"", points, {.colour = blue}}}}}});
  BOOST_TEST(after(svg, "stroke=\"#0072b2\"").size() == 3);
  BOOST_TEST(after(svg, "<polygon").size() == 2);
  BOOST_TEST(after(svg, "nan").empty());
  BOOST_TEST(after(svg, "inf").empty());
}

BOOST_AUTO_TEST_CASE(replicates_pile_up_within_their_headroom) {
  const auto at = circles(draw({}, Strip{.x = {5, 0, 5, 5.001, 24, 5}}));
  BOOST_REQUIRE(at.size() == 6);
  for (std::size_t i = 0; i < at.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      BOOST_TEST(std::hypot(at[i].x - at[j].x, at[i].y - at[j].y) >= 7);
    }
  }

  std::set<double> heights;
  for (const Point& dot : circles(draw({}, Strip{.x = std::vector(12, 1.0), .headroom = 30}))) {
    heights.insert(dot.y);
  }
  BOOST_TEST(heights.size() == 12);
  BOOST_TEST(*heights.rbegin() - *heights.begin() < 30.2);
}

BOOST_AUTO_TEST_CASE(the_legend_lists_each_series_once_below_the_panels) {
  const Panel panel{.layers = {Line{"series", {{0, 0}, {1, 1}}, dots}}};
  const Figure figure{.panels = {panel, panel, panel}, .columns = 2};
  const std::string svg = to_svg(figure);
  BOOST_TEST(after(svg, ">series<").size() == 1);
  BOOST_TEST(circles(svg).back().y > 2 * figure.panel_height);
  BOOST_TEST(circles(svg).back().y < std::stod(after(svg, "viewBox=\"0 0 1280 ").front()));
}

BOOST_AUTO_TEST_CASE(text_never_becomes_markup) {
  const std::string text = "</title><script>";
  const Axis axis{.label = text, .ticks = {{0.5, text, text}}};
  const std::string svg = to_svg({text, {{text, axis, axis, {Line{text}, Band{text}}}}});
  BOOST_TEST(after(svg, "<script").empty());
  BOOST_TEST(after(svg, "&lt;/title&gt;&lt;script&gt;").size() == 10);

  BOOST_TEST(escape("a&b \"c\" 'd' µg/L 時 😀") == "a&amp;b &quot;c&quot; &#39;d&#39; µg/L 時 😀");
  BOOST_TEST(escape("\xb5g \x01 \xc0\xbc \xed\xa0\x80 \xe2<") ==
             "\uFFFDg \uFFFD \uFFFD \uFFFD \uFFFD&lt;");
}

BOOST_AUTO_TEST_CASE(csv_keeps_numbers_exact_and_text_as_text) {
  Csv csv({"a", "b,c", "d"});
  csv.add_row({0.1 + 0.2, -3, NAN});
  csv.add_row({"=1+1", " @x", std::string("-2")});
  csv.add_row({"say \"so\"", "two\nlines", "a-b"});
  BOOST_TEST(csv.text() ==
             "a,\"b,c\",d\r\n"
             "0.30000000000000004,-3,\r\n"
             "\"'=1+1\",\"' @x\",\"'-2\"\r\n"
             "\"say \"\"so\"\"\",\"two\nlines\",a-b\r\n");
  BOOST_CHECK_THROW(csv.add_row({1, 2}), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()
