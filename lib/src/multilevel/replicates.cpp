#include "multilevel/replicates.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <utility>

#include "multilevel/rounds.hpp"
#include "random/stream.hpp"

namespace lindley::detail {
namespace {

constexpr std::size_t first_replicates = 16;
constexpr std::size_t most_at_once = 256;

/// One batch of Sobol points at level 0, and the other levels' share on top.
std::uint64_t samples_per_replicate(const Recipe& recipe) {
  return static_cast<std::uint64_t>(std::ceil(batch_size / recipe.shares.at(0))) + 1;
}

std::vector<double> design_of(const Contender& contender, Key key) {
  std::vector<double> design(contender.design.begin(), contender.design.end());
  Stream stream(key);
  for (std::size_t i = 0; i < contender.slips.size(); ++i) {
    design[i] = std::lerp(contender.slips[i].lower, contender.slips[i].upper, stream.uniform());
  }
  return design;
}

}  // namespace

MeanAndError mean_and_error(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, standard_error(mean, squares / (count - 1) / count)};
}

Replicates::Replicates(std::vector<Contender> contenders, Key key)
    : contenders_(std::move(contenders)), key_(key.child(0)), slip_key_(key.child(1)) {
  for (const Contender& contender : contenders_)
    standings_.push_back({LevelHistory(*contender.engine)});
}

void Replicates::extend() {
  const Recipe& recipe = contenders_.front().engine->recipe();
  std::vector<Plan> plans(count_ == 0 ? first_replicates : std::min(count_ / 2, most_at_once));
  for (std::size_t r = 0; r < plans.size(); ++r) {
    plans[r] = draw_plan(recipe, samples_per_replicate(recipe), 1, key_.child(count_ + r));
  }
  std::vector<std::size_t> running;
  for (std::size_t c = 0; c < contenders_.size(); ++c) {
    if (!standings_[c].retired) running.push_back(c);
  }
  for (auto first = running.begin(); first != running.end();) {
    const auto end = std::find_if(first, running.end(), [&](std::size_t c) {
      return contenders_[c].engine != contenders_[*first].engine;
    });
    run_side_by_side({std::exchange(first, end), end}, plans);
  }
  count_ += plans.size();
}

void Replicates::run_side_by_side(std::span<const std::size_t> group, std::span<const Plan> plans) {
  std::deque<std::vector<double>> designs;
  std::vector<Job> jobs;
  for (const std::size_t c : group) {
    for (std::size_t r = 0; r < plans.size(); ++r) {
      designs.push_back(design_of(contenders_[c], slip_key_.child(count_ + r)));
      jobs.push_back({designs.back(), &plans[r], key_.child(count_ + r)});
    }
  }
  const std::vector<Tallies> tallies = contenders_[group.front()].engine->run(jobs);
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    Standing& standing = standings_[group[j / plans.size()]];
    standing.eigs.push_back(combine(*jobs[j].plan, tallies[j]).mean[0]);
    standing.history.add(*jobs[j].plan, tallies[j]);
  }
}

std::size_t Replicates::samples() const {
  return count_ * samples_per_replicate(contenders_.front().engine->recipe());
}

MeanAndError Replicates::eig(std::size_t contender) const {
  return mean_and_error(standings_[contender].eigs);
}

MeanAndError Replicates::difference(std::size_t a, std::size_t b) const {
  std::vector<double> differences = standings_[a].eigs;
  differences.resize(std::min(standings_[a].eigs.size(), standings_[b].eigs.size()));
  for (std::size_t r = 0; r < differences.size(); ++r) differences[r] -= standings_[b].eigs[r];
  return mean_and_error(differences);
}

std::size_t Replicates::best() const {
  std::size_t best = 0;
  while (standings_[best].retired) ++best;
  for (std::size_t c = best + 1; c < standings_.size(); ++c) {
    if (!standings_[c].retired && eig(c).mean > eig(best).mean) best = c;
  }
  return best;
}

}  // namespace lindley::detail
