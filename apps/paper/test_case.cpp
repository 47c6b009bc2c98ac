#include "paper/test_case.hpp"

#include <array>
#include <cstddef>

#include "lindley/adapt/experiment.hpp"

namespace lindley::paper::test_case {
namespace {

/// g and h.
template <class T>
std::array<T, 2> gains(const T& design) {
  using std::exp, std::sqrt;
  const T g = exp(-0.5 * design * design);
  return {g, sqrt(1.5 * (1 - g * g))};
}

}  // namespace

double eig(double design) {
  const auto [g, h] = gains(design);
  return std::log((1 + g * g) * (1 + h * h)) / 2;
}

double eig_bound(double design) {
  const auto [g, h] = gains(design);
  return g * g + h * h;
}

// Parameters and data are the logarithms of the paper's. Every likelihood ratio is the same, and
// so is every estimate, without an exp that the next log would undo.
Problem problem() {
  const auto simulate = [](auto parameters, auto noise, auto design, auto data) {
    const auto gain = gains(design[0]);
    for (std::size_t j = 0; j < 2; ++j) data[j] = gain[j] * parameters[j] + noise[j];
  };
  const auto log_likelihood = [](auto parameters, auto data, auto design) {
    const auto [g, h] = gains(design[0]);
    const auto first = data[0] - g * parameters[0];
    const auto second = data[1] - h * parameters[1];
    return -0.5 * (first * first + second * second);
  };
  return {Prior({{"log theta1", Normal{}}, {"log theta2", Normal{}}}),
          experiment<2>({.observations = 2, .noises = 2, .design = 1}, simulate, log_likelihood)};
}

// The paper's region is open at zero, where the slope of h is 0 / 0.
Region region() { return Region::box(1, {1e-3, INFINITY}); }

Method multilevel(Coupling coupling) {
  return {.form = Form::log_ratio,
          .coupling = coupling,
          .sampling = Sampling::independent,
          .proposal = PriorProposal{},
          .inner_samples = 1,
          .level_decay = 1.5};
}

Method nested(std::uint64_t inner_samples) {
  Method method = Method::nested(inner_samples);
  method.proposal = PriorProposal{};
  return method;
}

Ascent ascent() {
  return {.rule = robbins_monro(),
          .schedule = {.rate = 5, .decay = 1},
          .outer_samples = 2000,
          .average = true};
}

}  // namespace lindley::paper::test_case
