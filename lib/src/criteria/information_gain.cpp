// With l the unnormalised log posterior and w the importance weights, the gain has two forms:
//
//   log ratio      log p(y | truth) - log mean w
//   low variance   H(prior) - H(posterior) = size / 2 + E_w l - log mean w
//
// The second has a twin, in which size / 2 cancels. For the Laplace approximation itself it is
// log det C, with C C' the precision. The gain on the focus parameters f, with nuisance n, is
// I(f, n; y) - I(n; y | f).
#include "criteria/information_gain.hpp"

#include <variant>

namespace lindley::detail {
namespace {

/// The gain, followed by the outputs of another statistic if there is one.
class GainStatistic final : public Statistic {
 public:
  GainStatistic(Posterior& posterior, Form form, std::unique_ptr<Statistic> rest)
      : posterior_(posterior), form_(form), rest_(std::move(rest)) {}

  [[nodiscard]] std::size_t feature_count() const override {
    return rest_ ? rest_->feature_count() : 0;
  }

  void observe(ConstRows point, Row& log_density, Rows features) override {
    rest_ ? rest_->observe(point, log_density, features)
          : posterior_.evaluate(point, log_density, {});
  }

  void add_exact(const PosteriorMeans& means, Rows out) override {
    const Row& typical =
        form_ == Form::low_variance ? means.log_density : posterior_.outer().truth.expansion.value;
    for (const At at : packs(posterior_.lanes()))
      out[0][at] += typical[at] - means.log_evidence[at];
    if (rest_) rest_->add_exact(means, out.subspan(1));
  }

  void linearise(const Gaussian& laplace) override {
    laplace_ = &laplace;
    if (rest_) rest_->linearise(laplace);
  }

  void add_linearised(const WhiteMoments* moments, double factor, Rows out) override {
    for (const At at : packs(posterior_.lanes())) {
      out[0][at] +=
          factor * (moments != nullptr ? moments->log_density[at] - moments->log_mean_weight[at]
                                       : laplace_->precision.log_determinant[at]);
    }
    if (rest_) rest_->add_linearised(moments, factor, out.subspan(1));
  }

 private:
  Posterior& posterior_;
  Form form_;
  std::unique_ptr<Statistic> rest_;
  const Gaussian* laplace_ = nullptr;
};

class InformationGain : public Criterion {
 public:
  [[nodiscard]] Terms gradient_terms(const Problem& problem, Form form) const override {
    const bool is_response = std::holds_alternative<Problem::NoisyResponse>(problem.data_model());
    if (is_response && form == Form::low_variance) return Terms::covariance;
    if (data_jump(problem)) return Terms::design_slope;
    return form == Form::low_variance ? Terms::data_slope : Terms::total_slope;
  }

  [[nodiscard]] std::unique_ptr<Statistic> statistic(const Problem& problem,
                                                     const InnerRecipe& recipe, Output output,
                                                     Posterior& posterior) const override {
    return std::make_unique<GainStatistic>(
        posterior, recipe.method.form,
        output == Output::gradient ? gradient(problem, recipe, posterior) : nullptr);
  }

  [[nodiscard]] std::size_t pinned(const Problem& problem) const override {
    return problem.focus().size();
  }
  [[nodiscard]] std::uint64_t sketch_inner_samples() const override { return 0; }

 private:
  std::unique_ptr<Statistic> gradient(const Problem& problem, const InnerRecipe& recipe,
                                      Posterior& posterior) const {
    const Terms terms = gradient_terms(problem, recipe.method.form);
    if (terms == Terms::covariance) {
      return make_covariance_gradient(
          posterior, std::get<Problem::NoisyResponse>(problem.data_model()).response->shape());
    }
    if (terms != Terms::design_slope) return make_path_gradient(posterior);
    const bool is_whole = posterior.size() == problem.prior().size();
    return make_score_gradient(posterior, is_whole ? recipe.baseline : 0);
  }
};

class WithPosteriorVariances final : public InformationGain {
 public:
  [[nodiscard]] std::size_t output_count(const Problem& problem, Output /*output*/) const override {
    return 1 + problem.prior().size();
  }
  [[nodiscard]] std::unique_ptr<Statistic> statistic(const Problem& /*problem*/,
                                                     const InnerRecipe& recipe, Output /*output*/,
                                                     Posterior& posterior) const override {
    return std::make_unique<GainStatistic>(posterior, recipe.method.form,
                                           make_posterior_variance(posterior));
  }
  [[nodiscard]] std::size_t pinned(const Problem& /*problem*/) const override { return 0; }
};

}  // namespace

const Criterion& Criterion::of(const Problem& problem) {
  static const InformationGain by_default;
  return problem.criterion_ ? *problem.criterion_ : by_default;
}

std::shared_ptr<const Criterion> with_posterior_variances() {
  return std::make_shared<WithPosteriorVariances>();
}

}  // namespace lindley::detail
