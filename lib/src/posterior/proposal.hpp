// Where the inner samples come from. A proposal may depend on anything about the outer sample,
// the true parameters included: it changes the variance of an estimate, never its limit.
#pragma once

#include <memory>
#include <span>

#include "posterior/inner_recipe.hpp"
#include "posterior/laplace.hpp"

namespace lindley::detail {

class Sampler {
 public:
  virtual ~Sampler() = default;

  /// Adapts to a new outer batch.
  virtual void fit() {}
  /// How many uniforms a sample takes, beside a standard normal per coordinate.
  [[nodiscard]] virtual std::size_t uniform_count() const { return 0; }
  /// Turns the standard normals in `point` into a sample.
  virtual void place(ConstRows uniforms, Rows point, Row& log_density) = 0;
};

std::unique_ptr<Sampler> make_prior_sampler(const Posterior& posterior);
std::unique_ptr<Sampler> make_newton_sampler(Posterior& posterior);
std::unique_ptr<Sampler> make_custom_sampler(const Posterior& posterior,
                                             const CustomProposal& custom);

/// `laplace` is the fit next to the truth, which the caller keeps up to date.
std::unique_ptr<Sampler> make_mixture_sampler(Posterior& posterior, const Gaussian& laplace,
                                              const RobustProposal& settings,
                                              std::span<const ModeStart> starts);

}  // namespace lindley::detail
