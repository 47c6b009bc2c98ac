#include <cstdio>
#include <vector>

#include <lindley/lindley.hpp>

int main() {
  const lindley::Prior prior({{"amount", lindley::LogNormal{.median = 10, .log_sd = 0.3}},
                              {"rate", lindley::LogNormal{.median = 0.5, .log_sd = 0.3}}});

  const auto decay = [](auto theta, auto time, auto mean) {
    for (std::size_t j = 0; j < mean.size(); ++j) mean[j] = theta[0] * exp(-theta[1] * time[j]);
  };
  const lindley::Problem problem(prior, lindley::response<2>({.observations = 2}, decay),
                                 lindley::MixedNoise{.additive_variance = 0.04});

  const std::vector<double> start{4, 8};
  const lindley::Optimum best = lindley::optimize(problem, start, lindley::Region::box(2, {0, 10}));
  std::printf("measure at %.2f and %.2f: %.3f +- %.3f nats, up from %.3f\n", best.design[0],
              best.design[1], best.eig, best.eig_se, best.start.eig);
}
