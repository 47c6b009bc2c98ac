#include "multilevel/block.hpp"

#include <algorithm>
#include <cmath>

#include "model/guard.hpp"
#include "random/sobol.hpp"

namespace lindley::detail {
namespace {

enum Draws : std::uint64_t { sobol_scramble, outer_normals, inner_samples };

/// Sums over the first `count` lanes, which may end inside a pack.
class LaneSum {
 public:
  explicit LaneSum(std::size_t count) : count_(count) {
    std::fill_n(wanted_.lanes.begin(), count, 1);
  }

  LINDLEY_INLINE double operator()(const auto& value_at) const {
    Pack sum = 0;
    for (const At at : packs(count_)) sum += select(wanted_[at] > 0, value_at(at), 0);
    return sum_of_lanes(sum);
  }

 private:
  std::size_t count_;
  Row wanted_{};
};

LikelihoodSettings likelihood_settings(const Problem& problem, const Recipe& recipe,
                                       Output output) {
  const Form form = recipe.method.form;
  return {.terms = output == Output::gradient ? Criterion::of(problem).gradient_terms(problem, form)
                                              : Terms::none,
          .two_normals = form == Form::log_ratio};
}

}  // namespace

// Each replica repeats the outer sample's set-up, so it should draw a few inner samples at least.
std::size_t Block::replicas() const {
  constexpr std::uint64_t least_rounds = 4;
  const std::uint64_t per_half = draws_per_half();
  const std::uint64_t free_of_charge = lane_step / count;
  const std::uint64_t worthwhile =
      std::min<std::uint64_t>(batch_size / count, per_half / least_rounds);
  std::uint64_t replicas =
      std::max<std::uint64_t>(1, std::min(std::max(free_of_charge, worthwhile), per_half));
  while (per_half % replicas != 0) --replicas;
  return replicas;
}

// Each slice repeats the set-up too, and takes about as long as two blocks of the default level 0.
std::size_t Block::slices() const {
  constexpr std::uint64_t rounds_per_slice = 16;
  constexpr std::uint64_t most_slices = 64;
  return may_slice ? std::clamp<std::uint64_t>(rounds() / rounds_per_slice, 1, most_slices) : 1;
}

BlockRunner::Term::Term(const Problem& problem, const Recipe& recipe, Output output,
                        OuterBatch& outer, std::size_t pinned)
    : inner(recipe, outer, pinned,
            [&](Posterior& posterior) {
              return Criterion::of(problem).statistic(problem, recipe, output, posterior);
            }),
      sign(pinned == 0 ? 1 : -1),
      halves{inner.make_sums(), inner.make_sums()} {}

BlockRunner::BlockRunner(const Problem& problem, const Recipe& recipe, Output output,
                         bool tally_estimates)
    : problem_(problem),
      coupling_(recipe.method.coupling),
      curvature_(curvature_at_truth(recipe)),
      outer_(problem, likelihood_settings(problem, recipe, output)),
      correction_(Criterion::of(problem).output_count(problem, output)),
      estimate_(tally_estimates ? correction_.size() : 0) {
  terms_.emplace_back(problem, recipe, output, outer_, 0);
  if (const std::size_t pinned = Criterion::of(problem).pinned(problem); pinned > 0)
    terms_.emplace_back(problem, recipe, output, outer_, pinned);
}

void BlockRunner::prepare(const Block& block) {
  const std::size_t drawn = whole_steps(block.count);
  if (block.sobol) {
    fill_sobol_normal(block.stratum.child(sobol_scramble), block.index, outer_.normals, drawn);
  } else {
    Stream(block.stratum.child(outer_normals).child(block.index))
        .fill_normal(outer_.normals, drawn);
  }
  const std::size_t lanes = whole_steps(block.count * block.replicas());
  if (block.replicas() > 1) repeat_lanes(outer_.normals, block.count, lanes);

  outer_.simulate({lanes, block.design}, curvature_);
  for (Term& term : terms_) term.inner.prepare(block.rung.inner_samples > 0);
}

void BlockRunner::sample(const Block& block, std::size_t term, std::size_t half, std::size_t slice,
                         InnerSums& sums) {
  const std::uint64_t rounds = block.rounds();
  const std::size_t slices = block.slices();
  const std::uint64_t begin = slice * rounds / slices;
  const std::uint64_t end = (slice + 1) * rounds / slices;
  const std::uint64_t size = block.rung.draw_size;
  terms_[term].inner.sample({.key = block.stratum.child(inner_samples + term).child(block.index),
                             .lanes = outer_.batch.lanes,
                             .period = block.count,
                             .first = (half * block.draws_per_half() + begin) * size,
                             .stride = rounds * size,
                             .length = (end - begin) * size},
                            sums);
}

BlockRunner::Slice BlockRunner::run_slice(const Block& block, std::size_t half, std::size_t slice) {
  prepare(block);
  Slice result;
  for (std::size_t t = 0; t < terms_.size(); ++t) {
    sample(block, t, half, slice, result.emplace_back(terms_[t].inner.make_sums()));
  }
  return result;
}

void BlockRunner::run(const Block& block, std::span<const Slice> slices, std::span<double> tally) {
  const std::size_t evaluations_before = evaluations();
  prepare(block);
  const std::uint64_t cost = std::max<std::size_t>(1, evaluations() - evaluations_before) +
                             terms_.size() * block.rung.inner_samples;
  tally[Tally::evaluations] += static_cast<double>(cost) * static_cast<double>(block.count);

  fill_rows(correction_, 0, outer_.batch.lanes);
  fill_rows(estimate_, 0, outer_.batch.lanes);
  for (std::size_t t = 0; t < terms_.size(); ++t) {
    Term& term = terms_[t];
    if (!block.rung.halves) term.inner.add_laplace_value(term.sign, correction_);
    if (!estimate_.empty()) term.inner.add_laplace_value(term.sign, estimate_);
    if (block.rung.inner_samples == 0) continue;

    for (std::size_t half = 0; half < block.halves(); ++half) {
      InnerSums& sums = term.halves.at(half);
      if (slices.empty()) {
        sample(block, t, half, 0, sums);
      } else {
        const auto own = slices.subspan(half * block.slices(), block.slices());
        sums = own.front()[t];
        for (const Slice& slice : own.subspan(1)) term.inner.merge(slice[t], sums);
      }
      term.inner.fold(sums, block.count, block.replicas());
    }
    add_correction(block, term);
  }
  record(block, tally);
}

// Leaves the sums of all inner samples in the first half's place.
void BlockRunner::add_correction(const Block& block, Term& term) {
  auto& [first, second] = term.halves;
  if (block.rung.halves) {
    const bool antithetic = coupling_ == Coupling::antithetic;
    term.inner.add_remainder(first, -term.sign / (antithetic ? 2 : 1), correction_);
    if (antithetic) term.inner.add_remainder(second, -term.sign / 2, correction_);
    term.inner.merge(second, first);
  }
  term.inner.add_remainder(first, term.sign, correction_);
  if (!estimate_.empty()) term.inner.add_remainder(first, term.sign, estimate_);
}

void BlockRunner::record(const Block& block, std::span<double> tally) {
  const LaneSum total(block.count);
  const ConstRows correction = correction_;
  tally[Tally::samples] += static_cast<double>(block.count);
  tally[Tally::hard_edges] += outer_.likelihood->met_hard_edge() ? 1 : 0;
  double all_squares = 0;
  for (std::size_t k = 0; k < correction.size(); ++k) {
    const Row& output = correction[k];
    const double squares = total([&](At at) { return square(output[at]); });
    tally[Tally::sum_index(k)] += total([&](At at) { return output[at]; });
    tally[Tally::squares_index(k)] += squares;
    all_squares += squares;
  }
  if (!std::isfinite(all_squares)) fail_on_overflow(block);

  tally[Tally::value_fourth_powers] +=
      total([&](At at) { return square(square(correction[0][at])); });
  tally[Tally::vector_fourth_powers] +=
      total([&](At at) { return square(squared_norm(correction.subspan(1), at)); });
  if (!estimate_.empty()) {
    const ConstRows vector = ConstRows(estimate_).subspan(1);
    tally[Tally::estimate_squares] += total([&](At at) { return squared_norm(vector, at); });
    tally[Tally::estimate_fourth_powers] +=
        total([&](At at) { return square(squared_norm(vector, at)); });
  }
  if (block.rung.inner_samples == 0) return;
  const WeightedSums& weights = terms_.front().halves[0].posterior;
  tally[Tally::effective_inner_samples] +=
      total([&](At at) { return weights.effective_count(at); });
  const auto inner = static_cast<double>(block.rung.inner_samples);
  tally[Tally::waste] += total([&](At at) { return inner / max(weights.effective_count(at), 1); });
  tally[Tally::weightless_samples] +=
      total([&](At at) { return select(weights.has_weight(at), Pack(0), Pack(1)); });
}

void BlockRunner::fail_on_overflow(const Block& block) {
  const std::size_t lanes = outer_.batch.lanes;
  const Guard guard(problem_.prior(), outer_.prior.apply(outer_.true_point(), lanes), lanes);
  const auto overflows = [&](std::size_t lane) {
    return std::any_of(correction_.begin(), correction_.end(),
                       [lane](const Row& output) { return !(std::abs(output[lane]) < 1e150); });
  };
  std::size_t lane = 0;
  while (lane + 1 < block.count && !overflows(lane)) ++lane;
  guard.fail("the estimate overflows for data simulated", lane);
}

std::size_t BlockRunner::evaluations() const {
  std::size_t total = 0;
  for (const Term& term : terms_) total += term.inner.evaluations();
  return total;
}

}  // namespace lindley::detail
