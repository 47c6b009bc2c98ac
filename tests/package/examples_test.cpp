// What the examples print, against quadrature. Each has two uncertain parameters and additive
// normal noise, so one rule serves all of them.
#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include <boost/test/unit_test.hpp>

BOOST_AUTO_TEST_SUITE(examples_test)

using Numbers = std::vector<double>;

/// The mean of the observations, where the two parameters are these many prior SDs out.
using Mean = std::function<Numbers(double, double)>;

struct Node {
  double z, weight;
};

/// The trapezoidal rule for a standard normal, which converges geometrically.
std::vector<Node> normal_rule(double step) {
  std::vector<Node> nodes;
  const int half = static_cast<int>(5 / step);
  for (int i = -half; i <= half; ++i) {
    const double z = i * step;
    nodes.push_back({z, step * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi)});
  }
  return nodes;
}

struct Outcome {
  Numbers data;
  double weight;
};

std::vector<Outcome> means_on_grid(const Mean& mean, double step) {
  std::vector<Outcome> grid;
  const std::vector<Node> rule = normal_rule(step);
  for (const Node a : rule) {
    for (const Node b : rule) {
      if (std::hypot(a.z, b.z) < 5.2) grid.push_back({mean(a.z, b.z), a.weight * b.weight});
    }
  }
  return grid;
}

/// The entropy of the data less that of the noise, to about 0.001. The `step` must be no longer
/// than a posterior is wide, in prior SDs.
double eig_by_quadrature(const Mean& mean, double noise_sd, double step) {
  const std::vector<Outcome> inner = means_on_grid(mean, step);
  std::vector<Outcome> outer = means_on_grid(mean, 0.9);
  const std::size_t observations = outer[0].data.size();
  // The log evidence is nearly quadratic in the noise, so three Gauss-Hermite nodes will do.
  for (std::size_t j = 0; j < observations; ++j) {
    std::vector<Outcome> noisy;
    for (const Node e : {Node{-std::sqrt(3), 1.0 / 6}, {0, 2.0 / 3}, {std::sqrt(3), 1.0 / 6}}) {
      for (Outcome outcome : outer) {
        outcome.data[j] += noise_sd * e.z;
        noisy.push_back({outcome.data, outcome.weight * e.weight});
      }
    }
    outer = noisy;
  }

  double eig = -0.5 * observations;
  for (const auto& [data, weight] : outer) {
    double evidence = 0;
    for (const auto& [centre, chance] : inner) {
      double squares = 0;
      for (std::size_t j = 0; j < observations; ++j) {
        squares += (data[j] - centre[j]) * (data[j] - centre[j]) / (noise_sd * noise_sd);
      }
      if (squares < 80) evidence += chance * std::exp(-squares / 2);
    }
    eig -= weight * std::log(evidence + 1e-20);
  }
  return eig;
}

/// Every number that an example printed.
Numbers printed_by(const std::string& example) {
  std::ifstream file(OUTPUTS "/" + example + ".txt");
  Numbers numbers;
  for (std::string word; file >> word;) {
    const std::size_t first = word.find_first_of("0123456789");
    if (first != std::string::npos) numbers.push_back(std::stod(word.substr(first)));
  }
  return numbers;
}

/// The output starts with the design, its EIG and the standard error. The EIG must be true, and
/// no move of one coordinate, by `reach` within the bounds, may gain more than the search's aim.
void check_example(const std::string& name, std::size_t coordinates, std::array<double, 2> bounds,
                   double reach, double aim, const std::function<double(const Numbers&)>& eig) {
  Numbers design = printed_by(name);
  BOOST_TEST_REQUIRE(design.size() >= coordinates + 2);
  const double estimate = design[coordinates];
  const double se = design[coordinates + 1];
  design.resize(coordinates);

  const double truth = eig(design);
  BOOST_TEST_MESSAGE(name << ": " << estimate << " +- " << se << " against " << truth);
  constexpr double printing_and_quadrature = 0.002;
  BOOST_TEST(std::abs(estimate - truth) <= 4 * se + printing_and_quadrature);
  BOOST_TEST(se <= aim);
  for (std::size_t i = 0; i < coordinates; ++i) {
    for (const double move : {-reach, reach}) {
      Numbers moved = design;
      moved[i] = std::clamp(design[i] + move, bounds[0], bounds[1]);
      BOOST_TEST(eig(moved) <= truth + aim);
    }
  }
}

/// For two observations of `curve(z1, z2, x)`.
auto curve_eig(double noise_sd, double step, double (*curve)(double, double, double)) {
  return [=](const Numbers& x) {
    return eig_by_quadrature(
        [&](double a, double b) {
          return Numbers{curve(a, b, x[0]), curve(a, b, x[1])};
        },
        noise_sd, step);
  };
}

BOOST_AUTO_TEST_CASE(decay) {
  check_example("decay", 2, {0, 10}, 0.3, 0.001,
                curve_eig(0.2, 0.07, [](double a, double b, double t) {
                  return 10 * std::exp(0.3 * a - 0.5 * std::exp(0.3 * b) * t);
                }));
}

BOOST_AUTO_TEST_CASE(enzyme) {
  check_example("enzyme", 2, {0, 20}, 0.4, 0.001,
                curve_eig(0.3, 0.12, [](double a, double b, double s) {
                  return 10 * std::exp(0.2 * a) * s / (2 * std::exp(0.4 * b) + s);
                }));
}

BOOST_AUTO_TEST_CASE(cooling) {
  check_example("cooling", 2, {0, 60}, 2, 0.001,
                curve_eig(1, 0.12, [](double a, double b, double t) {
                  return 20 + 3 * a + (70 - 3 * a) * std::exp(-0.1 * std::exp(0.2 * b) * t);
                }));
}

// The five-point Laplacian has sines for eigenvectors, which solves the plate without a matrix.
constexpr int cells = 16;
constexpr double angle = std::numbers::pi / cells;
using Spectrum = std::array<double, cells>;

Spectrum patch_spectrum(double centre) {
  Spectrum spectrum{};
  for (int node = 1; node < cells; ++node) {
    const double z = (static_cast<double>(node) / cells - centre) / 0.06;
    const double weight = std::exp(-z * z / 2) / (cells * 0.06 * std::sqrt(2 * std::numbers::pi));
    for (int m = 1; m < cells; ++m) {
      spectrum[m] += weight * std::sqrt(2.0 / cells) * std::sin(m * node * angle);
    }
  }
  return spectrum;
}

double plate_eig(const Numbers& design) {
  std::vector<Spectrum> sensors;
  for (const double coordinate : design) sensors.push_back(patch_spectrum(coordinate));
  Spectrum eigenvalues{};
  for (int m = 1; m < cells; ++m) eigenvalues[m] = 2 - 2 * std::cos(m * angle);

  const auto readings = [&](double a, double b) {
    const Spectrum x = patch_spectrum(0.45 + 0.05 * a);
    const Spectrum y = patch_spectrum(0.55 + 0.05 * b);
    Numbers sums(sensors.size() / 2);
    for (int m = 1; m < cells; ++m) {
      for (int n = 1; n < cells; ++n) {
        const double amplitude = x[m] * y[n] / (eigenvalues[m] + eigenvalues[n]);
        for (std::size_t j = 0; j < sums.size(); ++j) {
          sums[j] += amplitude * sensors[2 * j][m] * sensors[2 * j + 1][n];
        }
      }
    }
    return sums;
  };
  return eig_by_quadrature(readings, 0.01, 0.18);
}

BOOST_AUTO_TEST_CASE(heat) { check_example("heat", 6, {0.1, 0.9}, 0.04, 0.005, plate_eig); }

BOOST_AUTO_TEST_SUITE_END()
