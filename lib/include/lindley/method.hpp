// How the information gain and its gradient are estimated. The defaults need no tuning: whatever
// is left unset is chosen from a short pilot run.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <variant>

#include "lindley/export.h"

namespace lindley {

enum class Estimator {
  multilevel,  ///< unbiased
  nested,      ///< a fixed number of inner samples, and a bias of about its inverse
};

enum class Form {
  low_variance,  ///< posterior entropy and covariance, with a Laplace control variate
  log_ratio,     ///< log-likelihood less log-evidence, and its total derivative (the paper's)
};

enum class Coupling {
  antithetic,  ///< a level is compared with both halves of its inner samples
  naive,       ///< with the first half alone; for comparison, as its variance is infinite
};

enum class Sampling {
  stratified,   ///< scrambled Sobol points, and each level gets its expected count
  independent,  ///< every outer sample draws its own level (the paper's)
};

/// Damped Fisher scoring, then a mixture of Student-t densities at the modes and the prior.
struct RobustProposal {
  std::optional<int> scoring_steps{};
  std::optional<int> degrees_of_freedom{};  ///< even, from 2 to 30
  std::optional<double> prior_share{};      ///< from 0 to 1
};

/// One Newton step from the true parameters, then a Gaussian (the paper's).
struct LaplaceProposal {};

struct PriorProposal {};

/// Your own proposal, on the prior's standard scale. `draw` writes one point and returns the log
/// of its density, which must be normalised. It is called from several threads.
struct CustomProposal {
  struct Given {
    std::span<const double> design;
    std::span<const double> data;     ///< logarithms, under LogNormalNoise
    std::span<const double> truth;    ///< the point that the data were simulated at
    std::span<const double> normals;  ///< fresh standard normals, one per parameter
  };
  std::function<double(const Given&, std::span<double> point)> draw;
};

using Proposal = std::variant<RobustProposal, LaplaceProposal, PriorProposal, CustomProposal>;

struct Method {
  Estimator estimator = Estimator::multilevel;
  Form form = Form::low_variance;
  Coupling coupling = Coupling::antithetic;
  Sampling sampling = Sampling::stratified;
  Proposal proposal{};

  /// M of the nested estimator; M0, the first count of inner samples, of the multilevel one.
  std::optional<std::uint64_t> inner_samples{};
  /// tau, above 1: each deeper level is drawn 2^tau times more rarely.
  std::optional<double> level_decay{};
  /// w0, between 0 and 1: the share of outer samples at level 0.
  std::optional<double> base_share{};

  /// The estimator of Goda et al. (2022), with the settings of their pharmacokinetic example.
  LINDLEY_API static Method goda2022();
  /// Nested Monte Carlo as they ran it for comparison.
  LINDLEY_API static Method nested(std::uint64_t inner_samples);
};

inline constexpr std::uint64_t default_seed = 1956;

}  // namespace lindley
