#include "paper/pk_case.hpp"

#include <cmath>
#include <cstddef>
#include <numeric>

#include "pk/model.hpp"

namespace lindley::paper::pk_case {
namespace {

constexpr std::size_t samples = 15;

}  // namespace

Problem problem() {
  using pk::Quantity;
  const double log_sd = std::sqrt(0.05);
  const Prior prior(
      {{"ka", LogNormal{1, log_sd}}, {"ke", LogNormal{0.1, log_sd}}, {"V", LogNormal{20, log_sd}}});
  const pk::Model model{
      .volume = Quantity::parameter(2),
      .elimination = Quantity::parameter(1),
      .eliminated_by = pk::Model::Elimination::rate_constant,
      .absorption_rate = Quantity::parameter(0),
      .doses = {{.amount = Quantity::known(400), .into = pk::Compartment::depot}}};
  return {prior, pk::concentration(model, {.parameters = prior.size(), .observations = samples}),
          MixedNoise{.additive_variance = 0.1, .proportional_variance = 0.01}};
}

Region region() { return Region::box(samples, window); }

std::vector<double> start() {
  std::vector<double> times(samples);
  std::iota(times.begin(), times.end(), 1.0);
  return times;
}

}  // namespace lindley::paper::pk_case
