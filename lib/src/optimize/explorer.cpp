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
  Explorer(const Sites& sites, Key key, const SearchContext& context)
      : region_(context.region),
        sites_(sites),
        key_(key),
        oracle_(context.oracle),
        supervisor_(context.supervisor) {}

  std::vector<Summit> run(const Design& start, const GlobalSearch& settings, Journal& journal) {
    Stream stream(key_);
    std::vector<Design> starts{start};
    while (starts.size() < settings.starts) {
      starts.push_back(sites_.scatter(stream, starts.size() % 2 == 0));
    }
    set_out(starts, 0.3);

    const auto note = journal.stage("explore", paths_, steps_, leader_, summits_, tried_, round_,
                                    idle_rounds_, best_before_round_);
    while (!paths_.empty()) {
      climb();
      if (paths_.empty() && settings.exchange) start_next_round();
      note();
    }
    return std::move(summits_);
  }

 private:
  struct Path {
    Climber climber;
    Summit highest;

    void archive(Archive& archive) { archive(climber, highest); }
  };

  void set_out(std::span<const Design> starts, double boldness) {
    steps_ = 0;
    for (const Design& start : starts) {
      paths_.push_back({Climber(start, region_, boldness), {start, -HUGE_VAL}});
    }
  }

  /// Exchanges stop at the second round in a row that finds nothing better.
  void start_next_round() {
    constexpr std::uint64_t most_rounds = 40;
    while (paths_.empty()) {
      const double best = summits_.front().eig;
      idle_rounds_ = best > best_before_round_ + negligible_gain ? 0 : idle_rounds_ + 1;
      best_before_round_ = best;
      if (idle_rounds_ == 2 || round_ == most_rounds || !supervisor_.running()) return;
      set_out(promising_exchanges(Stream(key_.child(round_++))), 0.1);
    }
  }

  /// One step on all paths. A path that ends leaves its highest point as a summit.
  void climb() {
    constexpr int most_steps = 60;
    ++steps_;
    std::vector<Design> designs;
    designs.reserve(paths_.size());
    for (const Path& path : paths_) designs.push_back(path.climber.design());
    const std::vector<Estimate> estimates = oracle_.sketch(designs, Output::gradient);
    for (std::size_t p = 0; p < paths_.size(); ++p) {
      if (estimates[p].eig > paths_[p].highest.eig)
        paths_[p].highest = {designs[p], estimates[p].eig};
      if (estimates[p].eig > leader_.eig) leader_ = paths_[p].highest;
      paths_[p].climber.step(estimates[p], region_);
    }
    const auto effort = static_cast<double>(supervisor_.iterations());
    supervisor_.count(leader_.design, leader_.eig, 0.6 * effort / (effort + 40));

    std::erase_if(paths_, [&](const Path& path) {
      const bool done = path.climber.prospect() < 3 * negligible_gain || steps_ == most_steps ||
                        !supervisor_.running();
      if (done) record(path.highest);
      return done;
    });
  }

  /// The best few exchanges of the best summit that lead somewhere new. They need not beat it yet:
  /// many pay only once the other sites have adjusted.
  std::vector<Design> promising_exchanges(Stream stream) {
    constexpr std::size_t wanted = 4;
    const std::vector<Design> options = sites_.exchanges(summits_.front().design, stream);
    const std::vector<Estimate> estimates = oracle_.sketch(options, Output::value);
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
  Key key_;
  Oracle& oracle_;
  Supervisor& supervisor_;
  std::vector<Path> paths_;
  int steps_ = 0;  ///< in this round
  Summit leader_{{}, -HUGE_VAL};
  std::vector<Summit> summits_;
  std::vector<Design> tried_;
  std::uint64_t round_ = 0;
  int idle_rounds_ = 0;
  double best_before_round_ = -HUGE_VAL;
};

}  // namespace

std::vector<Summit> explore(const Design& start, const Sites& sites, const GlobalSearch& settings,
                            Key key, const SearchContext& context) {
  return Explorer(sites, key, context).run(start, settings, context.journal);
}

}  // namespace lindley::detail
