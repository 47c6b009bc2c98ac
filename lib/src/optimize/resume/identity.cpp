#include "optimize/resume/identity.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "lindley/error.hpp"
#include "multilevel/sketch.hpp"
#include "optimize/region_traits.hpp"
#include "support/archive.hpp"
#include "support/interruption.hpp"

namespace lindley::detail {
namespace {

Record record_of(std::string name, auto... fields) {
  Record record{std::move(name)};
  Archive::storing(record.numbers)(fields...);
  return record;
}

Record record_of_method(const Method& method) {
  const auto* given = std::get_if<RobustProposal>(&method.proposal);
  const RobustProposal robust = given != nullptr ? *given : RobustProposal{};
  return record_of("method", method.estimator, method.form, method.coupling, method.sampling,
                   method.proposal.index(), robust.scoring_steps, robust.degrees_of_freedom,
                   robust.prior_share, method.inner_samples, method.level_decay, method.base_share);
}

Record record_of_search(const GlobalSearch& search) {
  return record_of("search", search.starts, search.exchange);
}

Record record_of_search(const Ascent& ascent) {
  std::vector<double> state(ascent.rule.state_per_coordinate);
  std::vector<double> moves;
  for (const double gradient : {3.0, -1.0, 0.5}) {
    const std::uint64_t iteration = moves.size();
    ascent.rule.apply({iteration, 1, {&gradient, 1}, state, {&moves.emplace_back(), 1}});
  }
  return record_of("search", moves, ascent.schedule.rate, ascent.schedule.decay,
                   ascent.outer_samples, ascent.average, ascent.stop_in_noise);
}

Record record_of_region(const Region& region) {
  const std::span<const double> spacing = RegionTraits(region).grid_spacing;
  Record record{"region", {spacing.begin(), spacing.end()}};
  for (const auto [lower, upper] : region.bounds())
    record.numbers.insert(record.numbers.end(), {lower, upper});
  return record;
}

// Alone, since other members of a team may keep no checkpoints.
Record record_of_problem(const Problem& problem, const Design& start, const Region& region) {
  Design inside = start;
  for (std::size_t i = 0; i < inside.size(); ++i) {
    const auto [lower, upper] = region.bounds()[i];
    if (std::isfinite(upper - lower))
      inside[i] = std::lerp(start[i], std::midpoint(lower, upper), 0.1);
  }
  region.project(inside);  // a start on a bound may teach nothing, under any model
  const Problem alone = problem.shared_by(nullptr);
  const InterruptionScope uninterrupted({});
  Effort uncounted;
  const std::vector<Estimate> sketches =
      Sketch(alone, 0, uncounted)(std::array{start, inside}, Output::value);
  return record_of("problem", sketches[0].eig, sketches[1].eig);
}

}  // namespace

std::vector<Record> identity_of(const Problem& problem, std::span<const double> start,
                                const Region& region, const OptimizeOptions& options) {
  const Design design(start.begin(), start.end());
  return {record_of("seed", options.seed >> 32U, options.seed & 0xffffffffU),
          record_of_region(region),
          {"start", design},
          record_of_method(options.method),
          std::visit([](const auto& search) { return record_of_search(search); }, options.search),
          record_of("limit", static_cast<double>(options.limits.iterations),
                    static_cast<double>(options.limits.inner_samples.value_or(0))),
          record_of("tolerance", options.tolerance),
          record_of_problem(problem, design, region)};
}

void check_identity(std::span<const Record> identity, std::span<const Record> stored) {
  for (std::size_t k = 0; k < identity.size(); ++k) {
    const Record& own = identity[k];
    // Another instruction set rounds differently, and may resume.
    const double slack = own.name == "problem" ? 1e-7 : 1e-12;
    const auto close = [slack](double a, double b) {
      return a == b || std::abs(a - b) <= slack * std::min(std::abs(a), std::abs(b));
    };
    if (k >= stored.size() || !std::ranges::equal(own.numbers, stored[k].numbers, close))
      throw CheckpointError("the checkpoint is from another search: its " + own.name + " differs");
  }
}

}  // namespace lindley::detail
