#include "multilevel/recipe.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "lindley/error.hpp"
#include "support/require.hpp"

namespace lindley {

Method Method::goda2022() {
  return {.form = Form::log_ratio,
          .sampling = Sampling::independent,
          .proposal = LaplaceProposal{},
          .inner_samples = 1,
          .level_decay = 1.5,
          .base_share = 0.9};
}

Method Method::nested(std::uint64_t inner_samples) {
  return {.estimator = Estimator::nested,
          .form = Form::log_ratio,
          .sampling = Sampling::independent,
          .proposal = LaplaceProposal{},
          .inner_samples = inner_samples};
}

namespace detail {

LevelShares::LevelShares(std::vector<double> head, double decay)
    : head_(std::move(head)), ratio_(std::exp2(-decay)) {
  const double total = from(0);
  for (double& share : head_) share /= total;
}

double LevelShares::at(std::size_t level) const {
  if (level < head_.size()) return head_[level];
  return head_.back() * std::pow(ratio_, static_cast<double>(level + 1 - head_.size()));
}

double LevelShares::from(std::size_t level) const {
  const std::size_t tail = std::max(level, head_.size());
  double total = at(tail) / (1 - ratio_);
  for (std::size_t listed = level; listed < tail; ++listed) total += head_[listed];
  return total;
}

Rung Recipe::rung(std::size_t level) const {
  const std::uint64_t first = method.inner_samples.value();
  if (level >= static_cast<std::size_t>(std::countl_zero(first))) {
    throw std::overflow_error("a level needs over 2^63 inner samples; raise level_decay");
  }
  return {first << level, uses_even_points() ? 2U : 1U, level > 0};
}

namespace {

void check(const RobustProposal& proposal) {
  if (const auto steps = proposal.scoring_steps) {
    require(*steps >= 0 && *steps <= 100, "scoring_steps", *steps, "from 0 to 100");
  }
  if (const auto degrees = proposal.degrees_of_freedom) {
    require(*degrees >= 2 && *degrees <= 30 && *degrees % 2 == 0, "degrees_of_freedom", *degrees,
            "even, from 2 to 30");
  }
  if (const auto share = proposal.prior_share) {
    require(*share >= 0 && *share <= 1, "prior_share", *share, "from 0 to 1");
  }
}

}  // namespace

void check(const Method& method) {
  if (const auto inner = method.inner_samples) {
    require(*inner >= 1 && *inner <= 1'000'000'000, "inner_samples", static_cast<double>(*inner),
            "from 1 to 1e9");
  }
  if (const auto decay = method.level_decay) {
    require(*decay > 1 && *decay <= 4, "level_decay", *decay,
            "above 1, or the expected cost is infinite, and at most 4");
  }
  if (const auto share = method.base_share) {
    require(*share > 0 && *share < 1, "base_share", *share, "strictly between 0 and 1");
  }
  if (const auto* robust = std::get_if<RobustProposal>(&method.proposal)) check(*robust);
  if (const auto* custom = std::get_if<CustomProposal>(&method.proposal)) {
    if (!custom->draw) throw InputError("the custom proposal's draw function is empty");
  }
}

Recipe plain_recipe(const Method& method) {
  Recipe recipe{{method}};
  Method& filled = recipe.method;
  // Below 16, fitting the approximation costs more than the inner samples, and one draw from a
  // heavy tail can ruin their mean.
  const bool fits =
      recipe.uses_laplace_control() || std::holds_alternative<RobustProposal>(method.proposal);
  filled.inner_samples = method.inner_samples.value_or(fits ? 16 : 1);
  if (auto* robust = std::get_if<RobustProposal>(&filled.proposal)) {
    robust->scoring_steps = robust->scoring_steps.value_or(3);
    robust->degrees_of_freedom = robust->degrees_of_freedom.value_or(4);
    robust->prior_share = robust->prior_share.value_or(0.05);
  }
  if (method.estimator == Estimator::nested) return recipe;

  const double decay = method.level_decay.value_or(1.5);
  const double geometric_share = 1 - std::exp2(-decay);
  const double base = method.base_share.value_or(geometric_share);
  filled.level_decay = decay;
  filled.base_share = base;
  recipe.shares = LevelShares({base, (1 - base) * geometric_share}, decay);
  return recipe;
}

}  // namespace detail
}  // namespace lindley
