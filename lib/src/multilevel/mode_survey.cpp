#include "multilevel/mode_survey.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "parallel/task_results.hpp"
#include "parallel/tasks.hpp"
#include "posterior/modes.hpp"
#include "posterior/ridge.hpp"
#include "random/sobol.hpp"
#include "random/stream.hpp"

namespace lindley::detail {
namespace {

constexpr std::size_t surveyed_batches = 4;
constexpr std::size_t most_starts = 4;
constexpr std::size_t most_directions = 4;
constexpr double negligible_entropy = 2e-4;  // in nats

/// The truth's mirror image, and both ends of each axis, or of a few random directions if there
/// are many axes.
std::vector<ModeStart> candidate_starts(std::size_t size, Key key) {
  constexpr double reach = 2.5;  // in prior SDs
  std::vector<ModeStart> starts{{-1, std::vector<double>(size)}};
  Stream stream(key);
  for (std::size_t d = 0; d < std::min(size, most_directions); ++d) {
    std::vector<double> offset(size);
    offset[d] = reach;
    for (std::size_t i = 0; i < size && size > most_directions; ++i) {
      offset[i] = (stream.uniform() < 0.5 ? -reach : reach) / 2;
    }
    starts.push_back({0, offset});
    for (double& coordinate : offset) coordinate = -coordinate;
    starts.push_back({0, offset});
  }
  return starts;
}

/// Where each start led for one outer sample; entry 0 is the truth.
struct Destination {
  std::size_t mode = 0;
  double log_mass = 0;
};
using Sighting = std::vector<Destination>;

/// Bit k says that entry k of each sighting is used.
using StartSet = std::uint32_t;

double entropy_between_modes(const Sighting& sighting, StartSet used) {
  StartSet reached = 0;
  for (std::size_t k = 0; k < sighting.size(); ++k) {
    if ((used >> k & 1U) != 0) reached |= 1U << sighting[k].mode;
  }
  double total = 0;
  double weighted_logs = 0;
  for (std::size_t k = 0; k < sighting.size(); ++k) {
    const double log_mass = std::min(sighting[k].log_mass - sighting[0].log_mass, 50.0);
    if ((reached >> k & 1U) == 0 || !(log_mass > -50)) continue;
    const double mass = std::exp(log_mass);
    total += mass;
    weighted_logs += mass * log_mass;
  }
  return std::log(total) - weighted_logs / total;
}

double mean_entropy(const std::vector<Sighting>& sightings, StartSet used) {
  double sum = 0;
  for (const Sighting& sighting : sightings) sum += entropy_between_modes(sighting, used);
  return sum / static_cast<double>(sightings.size());
}

/// One thread's workspace.
struct Surveyor {
  explicit Surveyor(const Problem& problem) : outer(problem, {}) {}

  OuterBatch outer;
  Posterior posterior{outer, 0};
  ModeFinder finder{posterior};
  RidgeFinder ridge_finder{posterior};
};

std::vector<Sighting> sight_modes(const Problem& problem, std::span<const double> design,
                                  std::span<const ModeStart> starts, Patience patience, Key key) {
  const std::size_t size = problem.prior().size();
  const std::size_t entries = 1 + starts.size();
  const ModeStart at_truth{1, std::vector<double>(size)};
  PerThread<Surveyor> surveyors([&] { return std::make_shared<Surveyor>(problem); });

  const auto sight_batch = [&](std::size_t batch, std::span<double> numbers) {
    Gaussian first(size);
    Modes modes(first, starts.size());
    // Each climb is a task, and simulates the same data for itself.
    run_tasks(entries, [&](std::size_t k) {
      surveyors.use([&](Surveyor& own) {
        fill_sobol_normal(key, batch, own.outer.normals, batch_size);
        own.outer.simulate({batch_size, design}, std::nullopt);
        if (k > 0) return own.finder.fit_from(starts[k - 1], patience, modes.further(k - 1));
        own.finder.fit_from(at_truth, patience, first);
        own.ridge_finder.bend(first);
      });
    });
    modes.match(batch_size);
    for (std::size_t lane = 0, n = 0; lane < batch_size; ++lane) {
      for (std::size_t k = 0; k < entries; ++k) {
        numbers[n++] = modes.original(k)[lane];
        numbers[n++] = modes[k].log_mass[lane];
      }
    }
  };
  const std::vector<double> costs(surveyed_batches, 1);
  TaskResults results(problem.team());
  results.run({costs, 2 * entries * batch_size, topic_of(key, design)}, sight_batch);

  std::vector<Sighting> sightings;
  for (std::size_t batch = 0; batch < surveyed_batches; ++batch) {
    const std::span<const double> numbers = results.of(batch);
    for (std::size_t n = 0; n < numbers.size(); n += 2) {
      if (n % (2 * entries) == 0) sightings.emplace_back();
      sightings.back().push_back({static_cast<std::size_t>(numbers[n]), numbers[n + 1]});
    }
  }
  return sightings;
}

}  // namespace

ModeSurvey survey_modes(const Problem& problem, std::span<const double> design, Key key,
                        Effort& effort) {
  const std::vector<ModeStart> candidates = candidate_starts(problem.prior().size(), key.child(0));
  std::vector<Sighting> sightings;
  double whole = 0;
  // A climb that stalls on a ridge looks like another mode, so any find gets a second look.
  for (const Patience patience : {brisk, thorough}) {
    sightings = sight_modes(problem, design, candidates, patience, key.child(1));
    effort.outer_samples += sightings.size();
    whole = mean_entropy(sightings, ~StartSet{0});
    if (whole <= negligible_entropy) break;
  }

  ModeSurvey survey{.starts = {}, .missed_entropy = whole};
  StartSet used = 1;
  while (survey.missed_entropy > negligible_entropy && survey.starts.size() < most_starts) {
    std::vector<double> entropies;
    for (std::size_t c = 0; c < candidates.size(); ++c) {
      entropies.push_back(mean_entropy(sightings, used | 2U << c));
    }
    const auto best = static_cast<std::size_t>(
        std::max_element(entropies.begin(), entropies.end()) - entropies.begin());
    if (whole - entropies[best] >= survey.missed_entropy) break;
    used |= 2U << best;
    survey.starts.push_back(candidates[best]);
    survey.missed_entropy = whole - entropies[best];
  }
  return survey;
}

}  // namespace lindley::detail
