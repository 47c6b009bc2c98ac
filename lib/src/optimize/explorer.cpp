#include "optimize/explorer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "optimize/climber.hpp"

namespace lindley::detail {
namespace {

/// A gain in the sketch below this is not worth another step or exchange.
constexpr double negligible_gain = 3e-4;

class Explorer {
 public:
  Explorer(const Region& region, const Sites& sites, Key key, Oracle& oracle,
           Supervisor& supervisor)
      : region_(region), sites_(sites), stream_(key), oracle_(oracle), supervisor_(supervisor) {}

  std::vector<Summit> run(const Design& start, const GlobalSearch& settings) {
    std::vector<Design> starts{start};
    while (starts.size() < settings.starts) {
      starts.push_back(sites_.scatter(stream_, starts.size() % 2 == 0));
    }
    climb(starts, 0.3);

    // Exchanges stop at the second round in a row that finds nothing better.
    constexpr int most_rounds = 40;
    for (int round = 0, idle = 0;
         settings.exchange && idle < 2 && round < most_rounds && supervisor_.running(); ++round) {
      const double before = summits_.front().eig;
      climb(promising_exchanges(), 0.1);
      idle = summits_.front().eig > before + negligible_gain ? 0 : idle + 1;
    }
    return std::move(summits_);
  }

 private:
  /// Climbs from all starts in step, and records the highest point on each path.
  void climb(std::span<const Design> starts, double boldness) {
    constexpr int most_steps = 60;
    struct Path {
      Climber climber;
      Summit highest;
    };
    std::vector<Path> paths;
    for (const Design& start : starts) {
      paths.push_back({Climber(start, region_, boldness), {start, -HUGE_VAL}});
    }
    for (int step = 1; !paths.empty(); ++step) {
      std::vector<Design> designs;
      designs.reserve(paths.size());
      for (const Path& path : paths) designs.push_back(path.climber.design());
      const std::vector<Estimate> estimates = oracle_.sketch(designs, Output::gradient);
      for (std::size_t p = 0; p < paths.size(); ++p) {
        if (estimates[p].eig > paths[p].highest.eig)
          paths[p].highest = {designs[p], estimates[p].eig};
        if (estimates[p].eig > leader_.eig) leader_ = paths[p].highest;
        paths[p].climber.step(estimates[p]);
      }
      const auto effort = static_cast<double>(supervisor_.iterations());
      supervisor_.count(leader_.design, leader_.eig, 0.6 * effort / (effort + 40));

      std::erase_if(paths, [&](const Path& path) {
        const bool done = path.climber.prospect() < 3 * negligible_gain || step == most_steps ||
                          !supervisor_.running();
        if (done) record(path.highest);
        return done;
      });
    }
  }

  /// The best few exchanges of the best summit that lead somewhere new. They need not beat it yet:
  /// many pay only once the other sites have adjusted.
  std::vector<Design> promising_exchanges() {
    constexpr std::size_t wanted = 4;
    const std::vector<Design> options = sites_.exchanges(summits_.front().design, stream_);
    const std::vector<Estimate> estimates = oracle_.sketch(options, Output::eig_only);
    std::vector<std::size_t> ranking(options.size());
    std::iota(ranking.begin(), ranking.end(), 0);
    std::stable_sort(ranking.begin(), ranking.end(), [&](std::size_t a, std::size_t b) {
      return estimates[a].eig > estimates[b].eig;
    });

    std::vector<Design> chosen;
    for (const std::size_t index : ranking) {
      if (chosen.size() == wanted) break;
      const auto alike = [&](const Design& other) { return sites_.alike(options[index], other); };
      const bool improves = estimates[index].eig > summits_.front().eig + negligible_gain;
      if (std::any_of(chosen.begin(), chosen.end(), alike)) continue;
      if (!improves &&
          (alike(summits_.front().design) || std::any_of(tried_.begin(), tried_.end(), alike))) {
        continue;
      }
      chosen.push_back(options[index]);
    }
    tried_.insert(tried_.end(), chosen.begin(), chosen.end());
    return chosen;
  }

  void record(const Summit& summit) {
    const auto twin = std::find_if(summits_.begin(), summits_.end(), [&](const Summit& known) {
      return sites_.alike(summit.design, known.design);
    });
    if (twin == summits_.end()) {
      summits_.push_back(summit);
    } else if (summit.eig > twin->eig) {
      *twin = summit;
    }
    std::stable_sort(summits_.begin(), summits_.end(),
                     [](const Summit& a, const Summit& b) { return a.eig > b.eig; });
  }

  const Region& region_;
  const Sites& sites_;
  Stream stream_;
  Oracle& oracle_;
  Supervisor& supervisor_;
  Summit leader_{{}, -HUGE_VAL};
  std::vector<Summit> summits_;
  std::vector<Design> tried_;
};

}  // namespace

std::vector<Summit> explore(const Design& start, const Region& region, const Sites& sites,
                            const GlobalSearch& settings, Key key, Oracle& oracle,
                            Supervisor& supervisor) {
  return Explorer(region, sites, key, oracle, supervisor).run(start, settings);
}

}  // namespace lindley::detail
