#include "optimize/climber.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "optimize/region_traits.hpp"
#include "support/design_scale.hpp"

namespace lindley::detail {
namespace {

constexpr double growth = 0.3;
constexpr double shrinkage = 0.5;

}  // namespace

Climber::Climber(Design start, const Region& region, double boldness) : design_(std::move(start)) {
  for (std::size_t i = 0; i < design_.size(); ++i) {
    coordinates_.push_back({.reach = boldness * natural_scale(design_[i], region.bounds()[i])});
  }
}

void Climber::scale_reach(double factor) {
  for (Coordinate& coordinate : coordinates_) coordinate.reach *= factor;
}

Climber::Trial Climber::try_step(const Estimate& estimate, const Region& region) const {
  constexpr double negligible = 1e-12;  // nats over one reach
  const std::size_t size = design_.size();
  Trial trial{design_, std::vector<double>(size)};
  for (std::size_t i = 0; i < size; ++i) {
    const double reach = std::max(coordinates_[i].reach, 1e-100);
    const double steepness = std::abs(estimate.gradient[i]) + 2 * estimate.gradient_se[i];
    trial.gains[i] = reach / (steepness + negligible / reach);
  }
  if (!RegionTraits(region).takes_weights) {
    double common = INFINITY;
    for (std::size_t i = 0; i < size; ++i) {
      if (coordinates_[i].reach > 0) common = std::min(common, trial.gains[i]);
    }
    if (std::isfinite(common)) trial.gains.assign(size, common);
  }
  std::vector<double> weights(size);
  for (std::size_t i = 0; i < size; ++i) {
    trial.design[i] += trial.gains[i] * estimate.gradient[i];
    weights[i] = 1 / trial.gains[i];
  }
  region.project(trial.design, weights);
  return trial;
}

void Climber::step(const Estimate& estimate, const Region& region) {
  const Trial trial = try_step(estimate, region);
  double signal = 0;
  double noise = 0;
  for (std::size_t i = 0; i < design_.size(); ++i) {
    Coordinate& coordinate = coordinates_[i];
    const double slope = (trial.design[i] - design_[i]) / trial.gains[i];  // as the region allows
    const double se = estimate.gradient_se[i];
    if (slope == 0) continue;
    const double heading = slope / (std::abs(slope) + 2 * se);
    const double agreement = heading * coordinate.heading;
    const Interval bounds = region.bounds()[i];
    coordinate.reach =
        std::min(coordinate.reach * (1 + agreement * (agreement > 0 ? growth : shrinkage)),
                 longest_reach(bounds));
    coordinate.has_turned = coordinate.has_turned || agreement < 0;
    coordinate.heading = heading;

    // Until it has turned once, its reach says nothing about how far it has to go.
    const double clear_slope = std::max(0.0, std::abs(slope) - 2 * se);
    signal += clear_slope * (coordinate.has_turned ? coordinate.reach : longest_reach(bounds));
    noise += se * coordinate.reach;
  }
  prospect_ = signal + noise;
  lost_in_noise_ = signal < noise / 2;
  design_ = try_step(estimate, region).design;
}

}  // namespace lindley::detail
