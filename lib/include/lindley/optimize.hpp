// The design with the highest expected information gain.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "lindley/evaluate.hpp"
#include "lindley/export.h"
#include "lindley/region.hpp"
#include "lindley/update_rule.hpp"

namespace lindley {

/// The automatic search: several starts, exchange moves, then ascent with steps and batches of its
/// own choosing. It never returns a design worse than the given one.
struct GlobalSearch {
  std::size_t starts = 12;  ///< the given design is the first
  bool exchange = true;     ///< also try moving one observation to a distant place
};

/// One run of projected stochastic gradient ascent from the given design, with your settings.
/// The defaults are those of the pharmacokinetic example of Goda et al.
struct Ascent {
  UpdateRule rule = amsgrad();
  Schedule schedule{};
  std::uint64_t outer_samples = 2000;  ///< per iteration
  bool average = false;                ///< report the mean of the iterates (Polyak-Ruppert)
  bool stop_in_noise = false;          ///< stop once the projected gradient is lost in its noise
};

/// The search ends at the first limit it meets. The final EIG is estimated after that.
struct Limits {
  std::uint64_t iterations = 10000;
  std::optional<std::uint64_t> inner_samples{};
  std::optional<double> seconds{};  ///< of this call; the one setting that is not reproducible
};

enum class StopReason { converged, iterations, inner_samples, time, callback };

/// A phrase such as "reached the iteration limit".
LINDLEY_API std::string_view describe(StopReason reason);

struct Progress {
  std::uint64_t iteration = 0;     ///< iterations done
  double fraction = 0;             ///< of the whole run; a guess where the search stops itself
  std::span<const double> design;  ///< the design so far
  double eig = 0;                  ///< a rough figure from one batch, for display
};

/// A checkpoint is a versioned text that holds the whole state of a search. A search that resumes
/// from any of them ends with the bits of an unbroken one, on any number of threads or ranks.
struct Checkpoints {
  /// Called on the calling thread when the search starts, between iterations, and when it ends or
  /// is stopped. In a team, one member is enough.
  std::function<void(const std::string& checkpoint)> save{};
  double every_seconds = 10;
  /// All other arguments must be those of the search that saved it, but for the time limit.
  std::optional<std::string> resume{};
};

struct OptimizeOptions {
  Method method{};
  std::variant<GlobalSearch, Ascent> search{};
  Limits limits{};
  /// The standard error of the final EIG, and the gain worth chasing. Unset, it is 0.001, but where
  /// that would take over a million evaluations of a formula it may be as much as 0.005.
  std::optional<double> tolerance{};
  std::uint64_t seed = default_seed;
  /// Called on the calling thread after each iteration, and during the final estimate. Return
  /// false to stop: the result is then the design so far, with a quick estimate of its EIG.
  std::function<bool(const Progress&)> callback{};
  Checkpoints checkpoints{};

  /// Algorithm 1 of Goda et al. (2022), with the settings of their pharmacokinetic example.
  LINDLEY_API static OptimizeOptions goda2022();
};

struct RatedDesign {
  std::vector<double> design;
  double eig = 0;
  double eig_se = 0;
};

/// The best design. Its EIG comes from fresh samples that played no part in the search. After an
/// interruption it is NaN, with a warning, if the model is too slow for even a rough estimate.
struct Optimum : RatedDesign {
  RatedDesign start;                      ///< the given design, projected on the region
  std::vector<RatedDesign> local_optima;  ///< the others that were found, best first
  StopReason stop_reason = StopReason::converged;
  std::uint64_t iterations = 0;
  Method method;  ///< the settings really used for the final estimate
  Effort effort;
  std::vector<Warning> warnings;
};

/// Throws InputError, CheckpointError or ModelError.
LINDLEY_API Optimum optimize(const Problem& problem, std::span<const double> start,
                             const Region& region, const OptimizeOptions& options = {});

}  // namespace lindley
