// What the estimators see of any model: a batch of simulated data, and the likelihood of those
// data at other parameters. Below, y is the data, s = d log p(y | theta) / dy their score, and
// v = dy / d design their velocity when the noise is held fixed.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>

#include "lindley/problem.hpp"
#include "model/expansion.hpp"

namespace lindley::detail {

/// The derivative terms that come with each log-likelihood.
enum class Terms {
  none,
  total_slope,   ///< per coordinate: the total derivative, with the data moving as at the truth
  data_slope,    ///< its part through the data alone, s . v(truth)
  design_slope,  ///< its part at fixed data
  /// Responses only: s per observation, then v and then s v per observation and slope. At a
  /// censored observation, with h the hazard at the limit: h, h v and h v log h.
  covariance,
};

struct LikelihoodSettings {
  Terms terms = Terms::none;
  bool two_normals = false;  ///< draw additive and proportional noise apart, as the paper does
};

/// The parameters that the data were simulated at.
struct Truth {
  Truth(std::size_t parameters, std::size_t term_count)
      : expansion(parameters), terms(term_count) {}

  Expansion expansion;  ///< its `value` is always set
  RowBuffer terms;      ///< not set for Terms::covariance
};

class Likelihood {
 public:
  struct Batch {
    std::size_t lanes = 0;
    std::span<const double> design;
  };

  virtual ~Likelihood() = default;

  [[nodiscard]] virtual std::size_t noise_count() const = 0;
  [[nodiscard]] virtual std::size_t term_count() const = 0;
  /// If not, expansions have a value and a score only, and the caller takes differences.
  [[nodiscard]] virtual bool has_information() const = 0;

  /// Starts a batch. With a `curvature`, the same model call expands around the truth.
  virtual void simulate(Batch batch, ConstRows parameters, ConstRows noise,
                        std::optional<Curvature> curvature, Truth& truth) = 0;

  [[nodiscard]] virtual ConstRows data() const = 0;
  /// 1 where an observation is censored and 0 elsewhere; empty if none can be.
  [[nodiscard]] virtual ConstRows censored() const { return {}; }

  /// Whether, in this batch, data that move with the design were impossible at some parameters. The
  /// probability that crosses such an edge is missing from a gradient along the path.
  [[nodiscard]] virtual bool met_hard_edge() const { return false; }

  /// `terms` may be empty.
  virtual void evaluate(ConstRows parameters, Row& log_likelihood, Rows terms) = 0;
  virtual void expand(ConstRows parameters, Curvature curvature, Expansion& expansion) = 0;
};

/// Whether some data are counts, or can be censored.
bool data_jump(const Problem& problem);

std::unique_ptr<Likelihood> make_response_likelihood(const Prior& prior,
                                                     const Problem::NoisyResponse& model,
                                                     LikelihoodSettings settings);
std::unique_ptr<Likelihood> make_experiment_likelihood(const Prior& prior, const Experiment& model,
                                                       LikelihoodSettings settings);

}  // namespace lindley::detail
