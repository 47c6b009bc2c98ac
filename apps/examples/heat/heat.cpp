// Where should three thermometers go, to find a hot spot in a plate?
//
// The steady temperature u of the unit square solves -Laplace(u) = source, with u = 0 on the edges.
// The source and each sensor cover a small Gaussian patch. A sparse solver cannot be a template, so
// the model is a black box. One solve gives the readings of all sensors, and their slopes too; the
// library takes the derivatives in the source's position by finite differences.
#include <cstdio>
#include <numbers>
#include <vector>

#include <Eigen/SparseCholesky>
#include <lindley/black_box.hpp>
#include <lindley/optimize.hpp>

namespace {

constexpr int side = 15;  // inner nodes along each edge
constexpr double spacing = 1.0 / (side + 1);
constexpr double patch_width = 0.06;

using Line = Eigen::Vector<double, side>;
using Field = Eigen::Matrix<double, side, side>;

/// The weights of the nodes along one axis, and how they change as the patch moves.
struct Patch {
  explicit Patch(double centre) {
    const Line offset = (Line::LinSpaced(spacing, 1 - spacing).array() - centre) / patch_width;
    const double peak = spacing / patch_width * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
    weights = peak * (-offset.array().square() / 2).exp();
    slopes = weights.cwiseProduct(offset) / patch_width;
  }
  Line weights, slopes;
};

/// The five-point stencil, times the area of a cell. Only the lower triangle is needed.
Eigen::SparseMatrix<double> stiffness() {
  std::vector<Eigen::Triplet<double>> entries;
  for (int node = 0; node < side * side; ++node) {
    entries.emplace_back(node, node, 4);
    if (node % side > 0) entries.emplace_back(node, node - 1, -1);
    if (node >= side) entries.emplace_back(node, node - side, -1);
  }
  Eigen::SparseMatrix<double> matrix(side * side, side * side);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace

int main() {
  // Factorised once. Solving changes nothing in it, so all threads may share it.
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver(stiffness());

  const auto read_sensors = [&solver](const lindley::BlackBoxCall& call) {
    const Field source =
        Patch(call.parameters[0]).weights * Patch(call.parameters[1]).weights.transpose();
    Field temperature;
    temperature.reshaped() = solver.solve(source.reshaped());

    for (std::size_t j = 0; j < call.mean.size(); ++j) {
      const Patch x(call.design[2 * j]);
      const Patch y(call.design[2 * j + 1]);
      const Line along_x = temperature * y.weights;
      call.mean[j] = x.weights.dot(along_x);
      if (call.slopes.empty()) continue;
      call.slopes[2 * j] = x.slopes.dot(along_x);
      call.slopes[2 * j + 1] = x.weights.dot(temperature * y.slopes);
    }
  };

  const lindley::Prior prior({{"x", lindley::Normal{.mean = 0.45, .sd = 0.05}},
                              {"y", lindley::Normal{.mean = 0.55, .sd = 0.05}}});
  const lindley::Response sensors = lindley::black_box_response(
      prior, {.observations = 3, .own_coordinates = 2}, read_sensors, {.has_slopes = true});
  const lindley::Problem problem(prior, sensors, lindley::MixedNoise{.additive_variance = 1e-4});

  const std::vector<double> start{0.2, 0.2, 0.8, 0.2, 0.5, 0.8};
  const lindley::Optimum best =
      lindley::optimize(problem, start, lindley::Region::box(6, {0.1, 0.9}), {.tolerance = 0.005});
  for (std::size_t j = 0; j < 3; ++j) {
    std::printf("sensor at (%.3f, %.3f)\n", best.design[2 * j], best.design[2 * j + 1]);
  }
  std::printf("%.3f +- %.3f nats, up from %.3f\n", best.eig, best.eig_se, best.start.eig);
}
