// Near an optimum the loss is quadratic, so a coordinate that is uniform in its window loses a
// third of what it loses at the edge. The edges are placed on the sketch so that the losses add up
// to the target. What is really kept is then estimated without bias.
#include "lindley/windows.hpp"

#include <algorithm>
#include <cmath>

#include "multilevel/pilot.hpp"
#include "multilevel/replicates.hpp"
#include "multilevel/sketch.hpp"
#include "multilevel/verified.hpp"
#include "parallel/together.hpp"
#include "support/design_scale.hpp"
#include "support/require.hpp"
#include "support/stopwatch.hpp"

namespace lindley {
namespace {

using namespace detail;

/// One edge of one window: it walks outward until the EIG has changed too much, then bisects.
struct Edge {
  std::size_t coordinate;
  double direction;
  double room;  ///< the distance to the limit
  double trial;
  double inside = 0;
  double outside = INFINITY;

  [[nodiscard]] bool settled() const {
    return inside == room || outside - inside < 0.05 * inside || trial < 1e-9 * room;
  }

  void record(bool acceptable) {
    (acceptable ? inside : outside) = trial;
    trial = std::isfinite(outside) ? (inside + outside) / 2 : std::min(2 * trial, room);
  }
};

std::vector<Interval> place_windows(const Design& design, std::span<const Interval> limits,
                                    double loss, Sketch& sketch) {
  std::vector<Edge> open;
  std::vector<Interval> windows;
  for (std::size_t i = 0; i < design.size(); ++i) {
    windows.push_back({design[i], design[i]});
    const double first_trial = 0.05 * natural_scale(design[i], limits[i]);
    const double below = design[i] - limits[i].lower;
    const double above = limits[i].upper - design[i];
    if (below > 0) open.push_back({i, -1, below, std::min(first_trial, below)});
    if (above > 0) open.push_back({i, 1, above, std::min(first_trial, above)});
  }
  const double eig = sketch({&design, 1}, Output::value).front().eig;
  const double change_at_edge = 3 * loss * std::abs(eig) / static_cast<double>(design.size());

  while (!open.empty()) {
    std::vector<Design> trials(open.size(), design);
    for (std::size_t e = 0; e < open.size(); ++e) {
      const auto [lower, upper] = limits[open[e].coordinate];
      double& moved = trials[e][open[e].coordinate];
      moved = std::clamp(moved + open[e].direction * open[e].trial, lower, upper);
    }
    const std::vector<Estimate> estimates = sketch(trials, Output::value);
    for (std::size_t e = 0; e < open.size(); ++e) {
      const bool acceptable = std::abs(estimates[e].eig - eig) <= change_at_edge;
      Interval& window = windows[open[e].coordinate];
      if (acceptable)
        (open[e].direction < 0 ? window.lower : window.upper) = trials[e][open[e].coordinate];
      open[e].record(acceptable);
    }
    std::erase_if(open, [](const Edge& edge) { return edge.settled(); });
  }
  return windows;
}

}  // namespace

Windows slip_windows(const Problem& problem, std::span<const double> design,
                     std::span<const Interval> limits, const WindowOptions& options) {
  return together(problem, [&] {
    const Stopwatch stopwatch;
    require_design("design", design, problem.design_size());
    require_size("limits", limits.size(), design.size());
    require(options.loss > 0 && options.loss < 1, "loss", options.loss, "strictly between 0 and 1");
    for (std::size_t i = 0; i < design.size(); ++i) {
      const auto [lower, upper] = limits[i];
      require(lower <= design[i] && design[i] <= upper && std::isfinite(upper - lower),
              element("design", i), design[i], "within finite limits");
    }

    Windows result;
    Verified verified(problem, options.seed, result.effort);
    verified.verify(design, Output::value, side_tolerance, side_samples);
    Sketch sketch(verified.problem(), options.seed, result.effort);
    result.windows = place_windows({design.begin(), design.end()}, limits, options.loss, sketch);

    Engine engine =
        tuned_engine(verified.problem(), design, {}, Output::value, options.seed, result.effort);
    Replicates replicates({{&engine, design, {}}, {&engine, design, result.windows}},
                          {options.seed, Purpose::windows});
    constexpr std::size_t enough_samples = 1200;
    while (replicates.samples() < enough_samples) replicates.extend();
    const double eig = replicates.eig(0).mean;
    const auto [lost, se] = replicates.difference(0, 1);
    result.kept = eig > 0 ? 1 - lost / eig : 1;
    result.kept_se = eig > 0 ? se / eig : 0;
    result.effort.seconds = stopwatch.seconds();
    return result;
  });
}

}  // namespace lindley
