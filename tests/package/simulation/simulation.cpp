// A user's code with Eigen, threads and oneTBB of its own, built for another instruction set than
// the library. Models, results and exceptions cross between the two.
#include <array>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <latch>
#include <thread>

#include <Eigen/Core>
#include <lindley/adapt/response.hpp>
#include <lindley/black_box.hpp>
#include <lindley/error.hpp>
#include <lindley/optimize.hpp>
#include <lindley/version.hpp>
#include <oneapi/tbb/parallel_for.h>

namespace {

void expect(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "expected " << what << '\n';
  std::exit(EXIT_FAILURE);
}

// The library factorises this covariance with its own copy of Eigen.
lindley::Prior line_prior() { return lindley::Prior::normal({0, 0}, {{1, 0.5}, {0.5, 2}}); }

lindley::Response templated_line() {
  return lindley::response<2>({.observations = 2}, [](auto theta, auto x, auto mean) {
    for (std::size_t j = 0; j < mean.size(); ++j) mean[j] = theta[0] + theta[1] * x[j];
  });
}

lindley::Response eigen_line() {
  const auto line = [](const lindley::BlackBoxCall& call) {
    const Eigen::VectorXd x = Eigen::VectorXd::Map(call.design.data(), 2);
    for (int j = 0; j < 2; ++j) call.mean[j] = call.parameters[0] + call.parameters[1] * x[j];
  };
  return lindley::black_box_response(line_prior(), {.observations = 2}, line,
                                     {.design_bounds = {{-1, 1}}, .one_at_a_time = true});
}

/// The best design is (-1, 1), where the EIG is log det(I + 2 covariance / variance) / 2.
lindley::Optimum search(int which) {
  const double variance = which == 0 ? 1 : 0.25;
  const lindley::Problem problem(line_prior(), which == 0 ? templated_line() : eigen_line(),
                                 lindley::MixedNoise{.additive_variance = variance});
  lindley::Optimum best =
      lindley::optimize(problem, std::array{-0.2, 0.3}, lindley::Region::box(2, {-1, 1}),
                        {.search = lindley::GlobalSearch{.starts = 2}, .tolerance = 0.01});
  const double gain = 2 / variance;
  const double eig = std::log((1 + gain) * (1 + 2 * gain) - gain * gain / 4) / 2;
  expect(best.design[0] * best.design[1] == -1, "a design at both ends");
  expect(std::abs(best.eig - eig) <= 4 * best.eig_se + 1e-6 && best.eig_se <= 0.01,
         "the EIG of the closed form");
  return best;
}

void searches_run_side_by_side() {
  const std::array alone{search(0), search(1)};
  const auto repeat = [&alone](int which) {
    const lindley::Optimum again = search(which);
    expect(again.design == alone[which].design && again.eig == alone[which].eig &&
               again.eig_se == alone[which].eig_se,
           "the bits of the search that ran alone");
  };
  {
    std::latch both_started(2);
    const auto with_the_other = [&](int which) {
      both_started.arrive_and_wait();
      repeat(which);
    };
    const std::jthread first(with_the_other, 0);
    const std::jthread second(with_the_other, 1);
  }
  tbb::parallel_for(0, 4, [&](int i) { repeat(i % 2); });
}

template <class Error>
bool throws(const lindley::Response& model) {
  try {
    lindley::evaluate({line_prior(), model, lindley::MixedNoise{1}}, std::array{0.0, 0.0});
  } catch (const Error&) {
    return true;
  }
  return false;
}

void exceptions_keep_their_types() {
  expect(throws<lindley::InputError>(nullptr), "an InputError");
  const auto broken = [](const lindley::BlackBoxCall&) { throw std::runtime_error("broken"); };
  expect(throws<lindley::ModelError>(lindley::black_box_response(line_prior(), {.observations = 2},
                                                                 broken, {.has_slopes = true})),
         "a ModelError");
}

}  // namespace

int main() {
  searches_run_side_by_side();
  exceptions_keep_their_types();
  const char* own = LINDLEY_REGISTER_BYTES == 16 ? "baseline" : "wide";
  std::cout << "program: " << own << ", library: " << lindley::instruction_set() << '\n';
}
