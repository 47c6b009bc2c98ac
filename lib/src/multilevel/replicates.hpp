// Several designs on common random numbers. Each replicate is a small, whole, unbiased estimate for
// every design, so the spread over replicates gives the standard error of any difference.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "lindley/interval.hpp"
#include "multilevel/level_history.hpp"

namespace lindley::detail {

struct Contender {
  Engine* engine;  ///< all engines must have the same levels and shares
  std::span<const double> design;
  std::span<const Interval> slips{};  ///< if given, each replicate draws its design from these
};

struct MeanAndError {
  double mean = 0;
  double se = 0;
};

MeanAndError mean_and_error(std::span<const double> values);

class Replicates {
 public:
  Replicates(std::vector<Contender> contenders, Key key);

  /// Adds replicates: as many as a standard error needs, then half as many again each time.
  void extend();

  /// Later replicates leave this contender out. It is compared on those that it has.
  void retire(std::size_t contender) { standings_[contender].retired = true; }

  /// Both per contender.
  [[nodiscard]] std::size_t samples() const;
  [[nodiscard]] double evaluations() const { return standings_.front().history.evaluations(); }

  [[nodiscard]] MeanAndError eig(std::size_t contender) const;
  /// EIG(a) - EIG(b)
  [[nodiscard]] MeanAndError difference(std::size_t a, std::size_t b) const;
  /// Of those not retired.
  [[nodiscard]] std::size_t best() const;
  [[nodiscard]] std::vector<Warning> warnings(std::size_t contender) const {
    return standings_[contender].history.warnings();
  }

  void archive(Archive& archive) {
    archive(count_);
    for (Standing& standing : standings_)
      archive(standing.eigs, standing.history, standing.retired);
  }

 private:
  struct Standing {
    LevelHistory history;
    std::vector<double> eigs{};  ///< by replicate
    bool retired = false;
  };

  /// The contenders of the group have the same engine.
  void run_side_by_side(std::span<const std::size_t> group, std::span<const Plan> plans);

  std::vector<Contender> contenders_;
  Key key_;
  Key slip_key_;
  std::vector<Standing> standings_;  ///< by contender
  std::size_t count_ = 0;
};

}  // namespace lindley::detail
