// A design as a list of sites, such as sampling times or sensor positions. Sites gather in
// clusters, and no gradient moves one from its cluster to another: that takes an exchange.
#pragma once

#include <cstddef>
#include <vector>

#include "lindley/region.hpp"
#include "optimize/oracle.hpp"
#include "random/stream.hpp"

namespace lindley::detail {

class Sites {
 public:
  /// A response's sites are its observations. Otherwise each coordinate is one.
  Sites(const Problem& problem, const Region& region);

  /// A design drawn over the whole region. With `logarithmic`, sites crowd towards their lower
  /// bounds, where a response in time is fast.
  Design scatter(Stream& stream, bool logarithmic) const;

  /// Designs in which sites of one cluster have joined another, or gone somewhere new.
  std::vector<Design> exchanges(const Design& design, Stream& stream) const;

  /// The design with each cluster drawn together at its centre.
  [[nodiscard]] Design tidied(const Design& design) const;

  /// Whether the designs have the same sites, in any order.
  [[nodiscard]] bool alike(const Design& a, const Design& b) const { return match(a, b, 0); }
  /// The same, by a user's eye, to whom sites next to a bound are all at that bound.
  [[nodiscard]] bool resembles(const Design& a, const Design& b) const { return match(a, b, 2e-3); }

 private:
  using Cluster = std::vector<std::size_t>;

  [[nodiscard]] std::vector<Cluster> clusters(const Design& design) const;
  /// Within so many natural scales, plus so many widths of the region.
  [[nodiscard]] bool near(const Design& a, std::size_t i, const Design& b, std::size_t j,
                          double scales, double widths = 0) const;
  [[nodiscard]] bool match(const Design& a, const Design& b, double widths) const;
  /// The coordinate at `share` of its way up.
  [[nodiscard]] double place(std::size_t coordinate, double share, bool logarithmic) const;
  [[nodiscard]] Design site_of(const Design& design, std::size_t site) const;
  Design new_place(std::size_t site, std::size_t slot, Stream& stream) const;
  [[nodiscard]] Design admitted(Design design) const;

  const Region& region_;
  std::size_t count_;
  std::size_t width_ = 1;  ///< coordinates per site
};

}  // namespace lindley::detail
