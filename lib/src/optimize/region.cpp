#include "lindley/region.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lindley/error.hpp"
#include "support/require.hpp"

namespace lindley {
namespace {

using namespace detail;

void clamp_to(std::span<const Interval> bounds, std::span<double> design) {
  for (std::size_t i = 0; i < design.size(); ++i) {
    design[i] = std::clamp(design[i], bounds[i].lower, bounds[i].upper);
  }
}

/// Less i gaps, coordinate i need only be no lower than the one before. That is isotonic
/// regression, solved exactly by pooling adjacent violators. A pool sits at its weighted mean, as
/// far as the bounds of its members allow.
void project_ordered(std::span<const Interval> bounds, double gap, std::span<double> design,
                     std::span<const double> weights) {
  struct Pool {
    std::size_t first;
    double weight, mean;
    Interval room;
    [[nodiscard]] double level() const { return std::min(std::max(mean, room.lower), room.upper); }
  };
  std::vector<Pool> pools;
  for (std::size_t i = 0; i < design.size(); ++i) {
    const double shift = gap * static_cast<double>(i);
    Pool pool{i, weights[i], design[i] - shift, {bounds[i].lower - shift, bounds[i].upper - shift}};
    for (; !pools.empty() && pools.back().level() > pool.level(); pools.pop_back()) {
      const Pool& below = pools.back();
      const double weight = below.weight + pool.weight;
      pool = {below.first,
              weight,
              below.mean + (pool.mean - below.mean) * (pool.weight / weight),
              {std::max(below.room.lower, pool.room.lower),
               std::min(below.room.upper, pool.room.upper)}};
    }
    pools.push_back(pool);
  }
  for (std::size_t end = design.size(); !pools.empty();
       end = pools.back().first, pools.pop_back()) {
    const Pool& pool = pools.back();
    if (end - pool.first == 1) continue;  // alone, it needs only the clamp below
    for (std::size_t i = pool.first; i < end; ++i) {
      design[i] = pool.level() + gap * static_cast<double>(i);
    }
  }
  clamp_to(bounds, design);

  // Rounding may have left a gap an ulp short.
  for (std::size_t i = 1; i < design.size(); ++i) {
    while (design[i] - design[i - 1] < gap && design[i] < bounds[i].upper) {
      design[i] = std::max(std::nextafter(design[i], INFINITY), design[i - 1] + gap);
      design[i] = std::min(design[i], bounds[i].upper);
    }
  }
}

}  // namespace

Region::Region(std::vector<Interval> bounds) : bounds_(std::move(bounds)) {
  for (std::size_t i = 0; i < bounds_.size(); ++i) {
    const auto [lower, upper] = bounds_[i];
    require(lower < HUGE_VAL, element("bounds", i) + ".lower", lower, "a number");
    require(upper >= lower && upper > -HUGE_VAL, element("bounds", i) + ".upper", upper,
            "at least the lower bound, " + text(lower));
  }
}

Region Region::box(std::vector<Interval> bounds) { return Region(std::move(bounds)); }

Region Region::box(std::size_t coordinates, Interval each) {
  return Region(std::vector(coordinates, each));
}

Region Region::ordered(std::vector<Interval> bounds, std::size_t count, double gap) {
  Region region(std::move(bounds));
  require(count <= region.bounds_.size(), "the count of ordered coordinates",
          static_cast<double>(count), "at most the number of bounds");
  require(gap >= 0 && std::isfinite(gap), "the gap", gap, "finite and not negative");
  double earliest = -HUGE_VAL;
  for (std::size_t i = 0; i < count; ++i) {
    const auto [lower, upper] = region.bounds_[i];
    earliest = std::max(earliest + gap, lower);
    require(earliest <= upper + 1e-12 * (std::abs(upper) + gap * static_cast<double>(i)), "the gap",
            gap,
            "small enough for coordinate " + std::to_string(i) + " to stay below " + text(upper));
  }
  region.ordered_ = count;
  region.projection_ = [limits = region.bounds_, count, gap](std::span<double> design,
                                                             std::span<const double> weights) {
    project_ordered(limits, gap, design.first(count), weights);
  };
  return region;
}

Region Region::custom(std::vector<Interval> bounds, Projection projection) {
  if (!projection) throw InputError("the projection is empty");
  Region region(std::move(bounds));
  region.takes_weights_ = false;
  region.projection_ = [plain = std::move(projection)](std::span<double> design,
                                                       std::span<const double> /*weights*/) {
    plain(design);
  };
  return region;
}

Region Region::custom(std::vector<Interval> bounds, WeightedProjection projection) {
  if (!projection) throw InputError("the projection is empty");
  Region region(std::move(bounds));
  region.projection_ = std::move(projection);
  return region;
}

Region Region::on_grid(std::vector<double> spacing, Projection snap) const {
  require_design("the grid's spacing", spacing, bounds_.size());
  if (!snap) throw InputError("the grid's snap function is empty");
  Region region = *this;
  region.spacing_ = std::move(spacing);
  region.snap_ = std::move(snap);
  return region;
}

void Region::project(std::span<double> design, std::span<const double> weights) const {
  require_design("the design", design, bounds_.size());
  if (projection_) {
    const std::vector<double> equal(weights.empty() ? design.size() : 0, 1);
    if (weights.empty()) weights = equal;
    require_size("the weights", weights.size(), design.size());
    projection_(design, weights);
    require_design("the projected design", design, bounds_.size());
  }
  clamp_to(bounds_, design);
}

void Region::snap(std::span<double> design) const {
  project(design);
  if (snap_) snap_(design);
}

}  // namespace lindley
