#include "plot/ruler.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>

#include <fmt/format.h>

namespace lindley::plot {
namespace {

constexpr double rounding_slack = 1e-9;

/// The least of 1, 2 and 5 times a power of ten that is not below `least`.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double digit : {1, 2, 5}) {
    if (digit * power >= least * (1 - rounding_slack)) return digit * power;
  }
  return 10 * power;
}

std::vector<double> multiples(double step, double lower, double upper) {
  std::vector<double> values;
  const auto first = static_cast<std::int64_t>(std::ceil(lower / step - rounding_slack));
  const auto last = static_cast<std::int64_t>(std::floor(upper / step + rounding_slack));
  for (std::int64_t i = first; i <= last; ++i) values.push_back(static_cast<double>(i) * step);
  return values;
}

std::string with_minus_sign(const std::string& number) {
  return number.starts_with('-') ? "\u2212" + number.substr(1) : number;
}

std::vector<Tick> linear_ticks(double lower, double upper, double most_intervals) {
  const double step = round_step((upper - lower) / most_intervals);
  const double size = std::max(std::abs(lower), std::abs(upper));
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 0.01)));
  std::vector<Tick> ticks;
  for (const double value : multiples(step, lower, upper)) {
    const bool plain = size < 1e6 && size > 1e-4;
    ticks.push_back({value, with_minus_sign(plain ? fmt::format("{:.{}f}", value, decimals)
                                                  : fmt::format("{:.13g}", value))});
  }
  return ticks;
}

/// The ends are logarithms. Powers of ten, with 2 and 5 between them where there is room.
std::vector<Tick> log_ticks(double lower, double upper, double most_intervals) {
  const double decades = upper - lower;
  if (decades < 1) return linear_ticks(std::pow(10, lower), std::pow(10, upper), most_intervals);

  const bool plain = lower > -4 && upper < 5;
  const bool subdivided = decades < 2 || (plain && 3 * decades <= most_intervals);
  const double stride = subdivided ? 1 : std::ceil(decades / most_intervals);
  std::vector<Tick> ticks;
  for (const double exponent : multiples(stride, lower - 1, upper)) {
    for (const int digit : {1, 2, 5}) {
      const double value = digit * std::pow(10, exponent);
      ticks.push_back(plain ? Tick{value, fmt::format("{:g}", value)}
                            : Tick{value, digit == 1 ? "10" : fmt::format("{}\u00d710", digit),
                                   with_minus_sign(fmt::format("{}", exponent))});
      if (!subdivided) break;
    }
  }
  return ticks;
}

}  // namespace

Ruler::Ruler(const Axis& axis, std::span<const double> data)
    : scale_(axis.scale), counts_(axis.counts), given_ticks_(axis.ticks) {
  if (!can_show(axis.min.value_or(1)) || !can_show(axis.max.value_or(1)) ||
      (axis.min && axis.max && *axis.min >= *axis.max)) {
    throw std::invalid_argument(fmt::format(
        "the ends of the axis \"{}\" must be finite, in order, and positive on a log scale",
        axis.label));
  }

  std::vector<double> values;
  for (const double value : data) {
    if (can_show(value)) values.push_back(straightened(value));
  }
  if (values.empty()) values = {0, 1};
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  lower_ = axis.min ? straightened(*axis.min) : *least;
  upper_ = axis.max ? straightened(*axis.max) : *most;
  if (!axis.min) lower_ = std::min(lower_, upper_);
  if (!axis.max) upper_ = std::max(lower_, upper_);

  // A margin keeps markers off the frame, and gives constant data an axis of some length.
  const double size = std::max(std::abs(lower_), std::abs(upper_));
  const bool constant = upper_ - lower_ <= 1e-12 * size;
  const double margin = constant ? (size > 0 ? 0.1 * size : 1) : 0.04 * (upper_ - lower_);
  if (!axis.min) lower_ -= margin;
  if (!axis.max) upper_ += margin;
}

bool Ruler::can_show(double value) const {
  return std::isfinite(value) && (scale_ == Scale::linear || value > 0);
}

double Ruler::straightened(double value) const {
  return scale_ == Scale::log ? std::log10(std::max(value, 0.0)) : value;
}

double Ruler::position(double value) const {
  return (straightened(value) - lower_) / (upper_ - lower_);
}

bool Ruler::covers(double value) const {
  return std::abs(position(value) - 0.5) <= 0.5 + rounding_slack;
}

std::vector<Tick> Ruler::ticks(double most_intervals) const {
  constexpr double fewest_intervals = 5;  // with fewer, rounding the step can leave a single tick
  most_intervals = std::max(most_intervals, fewest_intervals);
  if (counts_) most_intervals = std::min(most_intervals, upper_ - lower_);
  std::vector<Tick> ticks = given_ticks_;
  if (ticks.empty()) {
    ticks = (scale_ == Scale::log ? log_ticks : linear_ticks)(lower_, upper_, most_intervals);
  }
  std::erase_if(ticks, [this](const Tick& tick) { return !covers(tick.value); });
  return ticks;
}

}  // namespace lindley::plot
