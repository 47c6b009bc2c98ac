#include "criteria/linearisation.hpp"

namespace lindley::detail {

void Linearisation::fit(Statistic& statistic, const Gaussian& laplace) {
  constexpr double step = 0.01;  // in posterior SDs
  const std::size_t size = posterior_.size();
  const std::size_t lanes = posterior_.lanes();
  values_.resize(statistic.feature_count());
  nudged_.resize(statistic.feature_count());
  slopes_.resize(count_ * size);
  point_.resize(size);

  Row log_density;
  statistic.observe(laplace.mode, log_density, values_);
  for (std::size_t i = 0; i < size; ++i) {
    fill_rows(point_, 0, lanes);
    fill_rows({&point_[i], 1}, step, lanes);
    for (const At at : packs(lanes)) laplace.colour(point_, at);
    statistic.observe(point_, log_density, nudged_);
    for (std::size_t k = 0; k < count_; ++k) {
      const Row& from = values_[k];
      const Row& to = nudged_[k];
      Row& slope = slopes_[k * size + i];
      for (const At at : packs(lanes)) slope[at] = finite_or_zero((to[at] - from[at]) * (1 / step));
    }
  }
}

}  // namespace lindley::detail
