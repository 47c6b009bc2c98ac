#include "optimize/sites.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <variant>

#include "optimize/region_traits.hpp"
#include "support/design_scale.hpp"

namespace lindley::detail {
namespace {

constexpr double cluster_radius = 0.08;  // in natural scales
constexpr std::size_t new_places = 12;

template <class T>
void shuffle(std::vector<T>& items, Stream& stream) {
  for (std::size_t i = items.size(); i > 1; --i) {
    std::swap(items[i - 1],
              items[static_cast<std::size_t>(stream.uniform() * static_cast<double>(i))]);
  }
}

}  // namespace

Sites::Sites(const Problem& problem, const Region& region)
    : region_(region), count_(problem.design_size()) {
  const auto* noisy = std::get_if<Problem::NoisyResponse>(&problem.data_model());
  if (noisy == nullptr || noisy->response->shape().own_coordinates == 0) return;
  count_ = noisy->response->shape().observations;
  width_ = noisy->response->shape().own_coordinates;
}

double Sites::place(std::size_t coordinate, double share, bool logarithmic) const {
  constexpr double decades = 3.5;
  const auto [lower, upper] = region_.bounds()[coordinate];
  return lower + (upper - lower) * (logarithmic ? std::pow(10, decades * (share - 1)) : share);
}

Design Sites::admitted(Design design) const {
  const auto ordered = static_cast<std::ptrdiff_t>(RegionTraits(region_).ordered_coordinates);
  std::sort(design.begin(), design.begin() + ordered);
  region_.project(design);
  return design;
}

Design Sites::scatter(Stream& stream, bool logarithmic) const {
  // A Latin hypercube, so that no stretch of the region is left empty.
  Design design(region_.bounds().size());
  std::vector<std::size_t> slots(count_);
  std::iota(slots.begin(), slots.end(), 0);
  for (std::size_t k = 0; k < width_; ++k) {
    shuffle(slots, stream);
    for (std::size_t site = 0; site < count_; ++site) {
      const double share =
          (static_cast<double>(slots[site]) + stream.uniform()) / static_cast<double>(count_);
      design[site * width_ + k] = place(site * width_ + k, share, logarithmic);
    }
  }
  for (std::size_t i = count_ * width_; i < design.size(); ++i) {
    design[i] = place(i, stream.uniform(), false);
  }
  return admitted(std::move(design));
}

bool Sites::near(const Design& a, std::size_t i, const Design& b, std::size_t j, double scales,
                 double widths) const {
  for (std::size_t k = 0; k < width_; ++k) {
    const std::size_t own = i * width_ + k;
    const double distance = std::abs(a[own] - b[j * width_ + k]);
    const Interval bounds = region_.bounds()[own];
    if (distance >
        scales * natural_scale(a[own], bounds) + widths * (bounds.upper - bounds.lower)) {
      return false;
    }
  }
  return true;
}

std::vector<Sites::Cluster> Sites::clusters(const Design& design) const {
  std::vector<Cluster> found;
  for (std::size_t site = 0; site < count_; ++site) {
    const auto home = std::find_if(found.begin(), found.end(), [&](const Cluster& cluster) {
      return near(design, cluster.front(), design, site, cluster_radius);
    });
    (home == found.end() ? found.emplace_back() : *home).push_back(site);
  }
  return found;
}

Design Sites::site_of(const Design& design, std::size_t site) const {
  const auto coordinates = std::span(design).subspan(site * width_, width_);
  return {coordinates.begin(), coordinates.end()};
}

// The slots spread the first coordinate, on the linear and the logarithmic scale in turn.
Design Sites::new_place(std::size_t site, std::size_t slot, Stream& stream) const {
  Design coordinates(width_);
  for (std::size_t k = 0; k < width_; ++k) {
    const double share =
        k == 0 ? (static_cast<double>(slot) + stream.uniform()) / new_places : stream.uniform();
    coordinates[k] = place(site * width_ + k, share, slot % 2 == 0);
  }
  return coordinates;
}

std::vector<Design> Sites::exchanges(const Design& design, Stream& stream) const {
  constexpr std::size_t most_exchanges = 96;
  const std::vector<Cluster> groups = clusters(design);

  // Targets from `groups.size()` on are new places.
  struct Exchange {
    std::size_t donor, movers, target;
  };
  std::vector<Exchange> options;
  for (std::size_t donor = 0; donor < groups.size(); ++donor) {
    for (std::size_t target = 0; target < groups.size() + new_places; ++target) {
      const std::size_t most_movers = target < groups.size() ? (groups[donor].size() + 1) / 2 : 1;
      for (std::size_t movers = 1; movers <= most_movers && target != donor; movers *= 2) {
        options.push_back({donor, movers, target});
      }
    }
  }
  shuffle(options, stream);
  options.resize(std::min(options.size(), most_exchanges));

  std::vector<Design> designs;
  for (const auto [donor, movers, target] : options) {
    const Design destination =
        target < groups.size() ? site_of(design, groups[target].front())
                               : new_place(groups[donor].front(), target - groups.size(), stream);
    Design moved = design;
    for (const std::size_t site : std::span(groups[donor]).first(movers)) {
      std::copy(destination.begin(), destination.end(), &moved[site * width_]);
    }
    designs.push_back(admitted(std::move(moved)));
  }
  return designs;
}

Design Sites::tidied(const Design& design) const {
  Design tidy = design;
  for (const Cluster& cluster : clusters(design)) {
    for (std::size_t k = 0; k < width_; ++k) {
      const double first = design[cluster.front() * width_ + k];
      double offsets = 0;
      for (const std::size_t site : cluster) offsets += design[site * width_ + k] - first;
      for (const std::size_t site : cluster) {
        tidy[site * width_ + k] = first + offsets / static_cast<double>(cluster.size());
      }
    }
  }
  region_.project(tidy);
  return tidy;
}

bool Sites::match(const Design& a, const Design& b, double widths) const {
  const auto in_order = [&](const Design& design) {
    std::vector<std::size_t> order(count_);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
      return design[i * width_] < design[j * width_];
    });
    return order;
  };
  std::vector<std::size_t> unmatched = in_order(b);
  for (const std::size_t site : in_order(a)) {
    const auto twin = std::find_if(unmatched.begin(), unmatched.end(), [&](std::size_t other) {
      return near(a, site, b, other, 2 * cluster_radius, widths);
    });
    if (twin == unmatched.end()) return false;
    unmatched.erase(twin);
  }
  return true;
}

}  // namespace lindley::detail
