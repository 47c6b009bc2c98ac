// The multilevel loop: the corrections of one block of outer samples at one level.
//
// A full block has a lane per outer sample. A short one, as deep levels give, repeats its outer
// samples along the batch, so that the lanes run over inner samples too. A very deep one is cut
// into slices of inner samples, which any thread can run.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "criteria/criterion.hpp"
#include "multilevel/recipe.hpp"
#include "multilevel/tally.hpp"
#include "posterior/inner_problem.hpp"

namespace lindley::detail {

struct Block {
  std::span<const double> design;
  Rung rung;
  Key stratum;              ///< names the samples that this block is a part of
  std::uint64_t index = 0;  ///< which part
  std::size_t count = 0;    ///< outer samples, at most a batch
  bool sobol = false;       ///< or pseudo-random outer samples
  bool may_slice = false;

  [[nodiscard]] std::size_t halves() const { return rung.halves ? 2 : 1; }
  [[nodiscard]] std::size_t replicas() const;
  [[nodiscard]] std::uint64_t draws_per_half() const {
    return rung.inner_samples / rung.draw_size / halves();
  }
  /// Draws in each lane of each half.
  [[nodiscard]] std::uint64_t rounds() const { return draws_per_half() / replicas(); }
  /// Slices in each half.
  [[nodiscard]] std::size_t slices() const;
};

/// One thread's workspace. Once warm, it allocates nothing.
class BlockRunner {
 public:
  BlockRunner(const Problem& problem, const Recipe& recipe, Output output, bool tally_estimates);

  /// The sums of one slice of one half, for each inner problem.
  using Slice = std::vector<InnerSums>;
  Slice run_slice(const Block& block, std::size_t half, std::size_t slice);

  /// Adds the block to a tally's numbers. If it was sliced, pass the slices of half 0, then 1.
  void run(const Block& block, std::span<const Slice> slices, std::span<double> tally);

 private:
  /// There is a second one, with the sign -1, if the criterion pins some parameters.
  struct Term {
    Term(const Problem& problem, const Recipe& recipe, Output output, OuterBatch& outer,
         std::size_t pinned);

    InnerProblem inner;
    double sign;
    std::array<InnerSums, 2> halves;
  };

  void prepare(const Block& block);
  void sample(const Block& block, std::size_t term, std::size_t half, std::size_t slice,
              InnerSums& sums);
  void add_correction(const Block& block, Term& term);
  void record(const Block& block, std::span<double> tally);
  [[noreturn]] void fail_on_overflow(const Block& block);
  [[nodiscard]] std::size_t evaluations() const;

  const Problem& problem_;
  Coupling coupling_;
  std::optional<Curvature> curvature_;
  OuterBatch outer_;
  std::deque<Term> terms_;
  RowBuffer correction_;
  RowBuffer estimate_;  ///< empty unless it is tallied
};

}  // namespace lindley::detail
