#include "estimate/replicates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "estimate/rounds.hpp"

namespace lindley::detail {
namespace {

constexpr std::size_t first_replicates = 16;
constexpr std::size_t most_at_once = 256;
constexpr std::uint64_t samples_per_replicate = 80;

}  // namespace

MeanAndError mean_and_error(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, standard_error(mean, squares / (count - 1) / count)};
}

Replicates::Replicates(std::vector<Contender> contenders, Key key)
    : contenders_(std::move(contenders)), key_(key), eigs_(contenders_.size()) {
  for (const Contender& contender : contenders_)
    histories_.emplace_back(contender.engine->recipe());
}

void Replicates::extend() {
  const std::size_t done = eigs_.front().size();
  std::vector<Plan> plans(done == 0 ? first_replicates : std::min(done / 2, most_at_once));
  for (std::size_t r = 0; r < plans.size(); ++r) {
    plans[r] = draw_plan(contenders_.front().engine->recipe(), samples_per_replicate, 1,
                         key_.child(done + r));
  }
  for (std::size_t c = 0; c < contenders_.size(); ++c) {
    std::vector<Job> jobs;
    for (std::size_t r = 0; r < plans.size(); ++r) {
      jobs.push_back({contenders_[c].design, &plans[r], key_.child(done + r)});
    }
    const std::vector<Tallies> tallies = contenders_[c].engine->run(jobs);
    for (std::size_t r = 0; r < plans.size(); ++r) {
      eigs_[c].push_back(combine(plans[r], tallies[r]).mean[0]);
      histories_[c].add(plans[r], tallies[r]);
    }
  }
}

std::size_t Replicates::samples() const { return eigs_.front().size() * samples_per_replicate; }

MeanAndError Replicates::eig(std::size_t contender) const {
  return mean_and_error(eigs_[contender]);
}

MeanAndError Replicates::difference(std::size_t a, std::size_t b) const {
  std::vector<double> differences = eigs_[a];
  for (std::size_t r = 0; r < differences.size(); ++r) differences[r] -= eigs_[b][r];
  return mean_and_error(differences);
}

std::size_t Replicates::best() const {
  std::size_t best = 0;
  for (std::size_t c = 1; c < eigs_.size(); ++c) {
    if (eig(c).mean > eig(best).mean) best = c;
  }
  return best;
}

}  // namespace lindley::detail
