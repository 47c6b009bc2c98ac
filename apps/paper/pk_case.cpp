#include "paper/pk_case.hpp"

#include <cstddef>
#include <numeric>

#include "lindley/study.hpp"

namespace lindley::paper::pk_case {
namespace {

constexpr std::size_t samples = 15;

}  // namespace

Problem problem() {
  const study::Study ryan({.model = {.compartments = 1, .absorption = "first-order"},
                           .parameters = {{.name = "ka", .median = 1, .omega2 = 0.05},
                                          {.name = "ke", .median = 0.1, .omega2 = 0.05},
                                          {.name = "V", .median = 20, .omega2 = 0.05}},
                           .dose = {{.amt = 400}},
                           .error = {.proportional_variance = 0.01, .additive_variance = 0.1},
                           .design = {.window = window, .times = start()}});
  return ryan.problem();
}

Region region() { return Region::box(samples, window); }

std::vector<double> start() {
  std::vector<double> times(samples);
  std::iota(times.begin(), times.end(), 1.0);
  return times;
}

}  // namespace lindley::paper::pk_case
