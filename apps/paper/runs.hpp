// The two kinds of computation that both examples repeat, and the way to repeat them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lindley/optimize.hpp"
#include "paper/statistics.hpp"

namespace lindley::paper {

/// Runs independent jobs side by side. Their seeds depend on the order of the calls to `run`, and
/// not on the threads.
class Runner {
 public:
  /// Called by one thread at a time.
  using Report = std::function<void(std::string_view stage, std::size_t done, std::size_t jobs)>;
  using Job = std::function<void(std::size_t index, std::uint64_t seed)>;

  Runner(std::uint64_t seed, Report report);

  void run(std::string_view stage, std::size_t jobs, const Job& job);

 private:
  std::uint64_t next_seed_;
  Report report_;
};

using Design = std::vector<double>;

/// The designs of one ascent after each of the given, increasing, numbers of iterations.
std::vector<Design> trace_ascent(const Problem& problem, const Design& start, const Region& region,
                                 OptimizeOptions options, std::span<const std::uint64_t> stops);

/// How the multilevel corrections of the gradient fall from level 0 to level 10.
struct Decay {
  struct Level {
    Measured estimate;  ///< both are mean squares
    Measured correction;
  };
  std::vector<Level> levels;
  Measured beta;                    ///< fitted from level 1 on, as in the paper
  std::vector<double> batch_betas;  ///< the same fit to each tenth of the samples
  Measured deep_beta;               ///< fitted from level 5 on, which is nearer the limit
  std::uint64_t samples = 0;        ///< at each level
  Method method;                    ///< as the library filled it in
};

Decay measure_decay(const Problem& problem, const Design& design, const Method& method,
                    std::uint64_t samples, const std::string& stage, Runner& runner);

}  // namespace lindley::paper
