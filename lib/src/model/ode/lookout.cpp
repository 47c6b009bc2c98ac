#include "model/ode/lookout.hpp"

#include <algorithm>
#include <cmath>

namespace lindley::detail {

double Lookout::reach(double from, double to, ConstRows values) {
  if (const auto stop = std::ranges::upper_bound(stops_, from); stop != stops_.end())
    to = std::min(to, *stop);
  if (const auto known = system_.safe_reach(from, to)) return *known;
  return spacing_ < infinity ? first_turn(from, to, values) : to;
}

double Lookout::first_turn(double from, double to, ConstRows values) {
  system_.rates(OdeEvaluator::Tangents::none, from, values, last_);
  fill_rows(trend_, 0, lanes_);
  double index = std::floor(from / spacing_ - shift_ + 1e-6);
  for (double previous = from; previous < to;) {
    const double time = std::min((++index + shift_) * spacing_, to);
    system_.rates(OdeEvaluator::Tangents::none, time, values, next_);
    Pack agreement = 0;
    for_each_row(last_.size(), lanes_, [&](std::size_t i, At at) {
      const Pack change = next_[i][at] - last_[i][at];
      const Mask clear = abs(change) > 1e-10 * abs(last_[i][at]);
      const Pack trend = select(clear, select(change > 0, Pack(1), Pack(-1)), trend_[i][at]);
      agreement = min(agreement, trend * trend_[i][at]);
      trend_[i][at] = trend;
    });
    if (any(agreement < 0)) return previous;
    last_.swap(next_);
    previous = time;
  }
  return to;
}

}  // namespace lindley::detail
