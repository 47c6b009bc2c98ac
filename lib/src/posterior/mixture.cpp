// The robust proposal: a Student-t at each mode, and a defensive share of the prior.
//
// Tails heavier than the posterior's bound the weights, which is what makes the corrections decay
// at the full rate. A t with nu degrees is a normal divided by sqrt(chi2 / nu), and for even nu,
// chi2 is -2 log of a product of nu / 2 uniforms. At a whitened distance u its log density is
// constant + log det C - (nu + size) / 2 * log(1 + |u|^2 / nu).
#include <cmath>

#include "posterior/modes.hpp"
#include "posterior/proposal.hpp"
#include "simd/quick_log.hpp"

namespace lindley::detail {
namespace {

/// log(Gamma((nu + size) / 2) / Gamma(nu / 2) / (nu / 2)^(size / 2))
double log_student_constant(double degrees, double size) {
  int sign = 0;  // std::lgamma would write it to a global
  return lgamma_r((degrees + size) / 2, &sign) - lgamma_r(degrees / 2, &sign) -
         size / 2 * std::log(degrees / 2);
}

class MixtureSampler final : public Sampler {
 public:
  MixtureSampler(Posterior& posterior, const Gaussian& laplace, const RobustProposal& settings,
                 std::span<const ModeStart> starts)
      : posterior_(posterior),
        starts_(starts),
        finder_(posterior),
        modes_(laplace, starts.size()),
        degrees_(settings.degrees_of_freedom.value()),
        prior_share_(settings.prior_share.value()),
        log_prior_share_(std::log(prior_share_)),
        log_constant_(log_student_constant(degrees_, static_cast<double>(posterior.size()))),
        shares_(modes_.size()),
        log_scales_(modes_.size()),
        log_terms_(modes_.size()),
        scratch_(posterior.size()) {}

  // Shares go as the root of the masses, since a minor mode needs more than its due.
  void fit() override {
    for (std::size_t k = 0; k < starts_.size(); ++k)
      finder_.fit_from(starts_[k], brisk, modes_.further(k));
    modes_.match(posterior_.lanes());
    for (const At at : packs(posterior_.lanes())) {
      const auto log_mass = [&](std::size_t k) {
        const Mask counts = modes_.original(k)[at] == static_cast<double>(k);
        return select(counts, modes_[k].log_mass[at], -infinity);
      };
      Pack largest = log_mass(0);
      for (std::size_t k = 1; k < modes_.size(); ++k) largest = max(largest, log_mass(k));
      Pack total = 0;
      for (std::size_t k = 0; k < modes_.size(); ++k) {
        total += shares_[k][at] = exp(0.5 * (log_mass(k) - largest));
      }
      for (std::size_t k = 0; k < modes_.size(); ++k) {
        const Pack share = shares_[k][at] *= (1 - prior_share_) / total;
        log_scales_[k][at] = select(share > 0, log(max(share, 1e-300)), -infinity) + log_constant_ +
                             modes_[k].precision.log_determinant[at];
      }
    }
  }

  [[nodiscard]] std::size_t uniform_count() const override {
    return 1 + static_cast<std::size_t>(degrees_ / 2);
  }

  void place(ConstRows uniforms, Rows point, Row& log_density) override {
    for (const At at : packs(posterior_.lanes())) move_to_chosen_mode(uniforms, point, at);
    for (const At at : packs(posterior_.lanes())) log_density[at] = log_density_at(point, at);
  }

 private:
  /// Lanes that choose the prior keep their standard normals.
  void move_to_chosen_mode(ConstRows uniforms, Rows point, At at) {
    Pack product = 1;
    for (const Row& uniform : uniforms.subspan(1)) product *= uniform[at];
    const Pack spread = inverse_root(simd_detail::log_of_normal(product) * (-2 / degrees_));

    Pack choice = uniforms[0][at];
    for (std::size_t k = 0; k < modes_.size(); ++k) {
      const Mask chosen = choice >= 0 && choice < shares_[k][at];
      choice -= shares_[k][at];
      if (!any(chosen)) continue;
      for (std::size_t i = 0; i < point.size(); ++i) scratch_[i][at] = spread * point[i][at];
      modes_[k].colour(scratch_, at);
      for (std::size_t i = 0; i < point.size(); ++i) {
        point[i][at] = select(chosen, scratch_[i][at], point[i][at]);
      }
    }
  }

  Pack log_density_at(ConstRows point, At at) {
    const double power = (degrees_ + static_cast<double>(point.size())) / 2;
    const double inverse_degrees = 1 / degrees_;
    const Pack from_prior = log_prior_share_ - 0.5 * squared_norm(point, at);
    Pack largest = from_prior;
    for (std::size_t k = 0; k < modes_.size(); ++k) {
      modes_[k].whiten(point, scratch_, at);
      log_terms_[k][at] =
          log_scales_[k][at] - power * quick_log(1 + squared_norm(scratch_, at) * inverse_degrees);
      largest = max(largest, log_terms_[k][at]);
    }
    Pack sum = exp(from_prior - largest);
    for (const Row& term : log_terms_) sum += exp(term[at] - largest);
    return largest + quick_log(sum);
  }

  const Posterior& posterior_;
  std::span<const ModeStart> starts_;
  ModeFinder finder_;
  Modes modes_;
  double degrees_;
  double prior_share_;
  double log_prior_share_;
  double log_constant_;
  RowBuffer shares_;
  RowBuffer log_scales_;  ///< the log of each mode's share times its density there
  RowBuffer log_terms_;
  RowBuffer scratch_;
};

}  // namespace

std::unique_ptr<Sampler> make_mixture_sampler(Posterior& posterior, const Gaussian& laplace,
                                              const RobustProposal& settings,
                                              std::span<const ModeStart> starts) {
  return std::make_unique<MixtureSampler>(posterior, laplace, settings, starts);
}

}  // namespace lindley::detail
