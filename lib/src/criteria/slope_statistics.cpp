// Two forms of the gradient that suit any experiment. Both start from g, a design slope of the
// log-likelihood (see Terms).
//
//   path    g(truth) - E_post g
//           With the total derivative this is the paper's. The direct derivatives have mean zero,
//           so the part through the data alone does as well, with less variance.
//   score   g(truth) (log p(y | truth) - log p(y) - baseline), with g taken at fixed data.
//           Noisier, but right for data that jump.
#include "criteria/information_gain.hpp"
#include "criteria/linearisation.hpp"

namespace lindley::detail {
namespace {

class PathGradient final : public Statistic {
 public:
  explicit PathGradient(Posterior& posterior)
      : posterior_(posterior),
        truth_(posterior.outer().truth.terms),
        line_(posterior, truth_.size()) {}

  [[nodiscard]] std::size_t feature_count() const override { return truth_.size(); }
  void observe(ConstRows point, Row& log_density, Rows features) override {
    posterior_.evaluate(point, log_density, features);
  }
  void linearise(const Gaussian& laplace) override { line_.fit(*this, laplace); }

  void add_exact(const PosteriorMeans& means, Rows out) override {
    for_each_row(out.size(), posterior_.lanes(),
                 [out, truth = truth_, slopes = means.features](std::size_t k, At at) {
                   out[k][at] += truth[k][at] - slopes[k][at];
                 });
  }

  void add_linearised(const WhiteMoments* moments, double factor, Rows out) override {
    for (std::size_t k = 0; k < out.size(); ++k) {
      const ConstRows slopes = line_.slopes(k);
      for (const At at : packs(posterior_.lanes())) {
        Pack mean = line_.value(k)[at];
        for (std::size_t i = 0; i < slopes.size() && moments != nullptr; ++i) {
          mean += slopes[i][at] * moments->mean[i][at];
        }
        out[k][at] += factor * (truth_[k][at] - mean);
      }
    }
  }

 private:
  Posterior& posterior_;
  ConstRows truth_;
  Linearisation line_;
};

class ScoreGradient final : public Statistic {
 public:
  ScoreGradient(Posterior& posterior, double baseline)
      : posterior_(posterior), baseline_(baseline) {}

  [[nodiscard]] std::size_t feature_count() const override { return 0; }
  void observe(ConstRows point, Row& log_density, Rows /*features*/) override {
    posterior_.evaluate(point, log_density, {});
  }
  void linearise(const Gaussian& laplace) override { laplace_evidence_ = laplace.log_mass; }

  void add_exact(const PosteriorMeans& means, Rows out) override {
    add(means.log_evidence, 1, out);
  }

  void add_linearised(const WhiteMoments* moments, double factor, Rows out) override {
    Row log_evidence = laplace_evidence_;
    if (moments != nullptr) {
      add_scaled(1, {&moments->log_mean_weight, 1}, {&log_evidence, 1}, posterior_.lanes());
    }
    add(log_evidence, factor, out);
  }

 private:
  void add(const Row& log_evidence, double factor, Rows out) {
    const Truth& truth = posterior_.outer().truth;
    for (const At at : packs(posterior_.lanes())) {
      const Pack gain = factor * (truth.expansion.value[at] - log_evidence[at] - baseline_);
      for (std::size_t k = 0; k < out.size(); ++k) out[k][at] += truth.terms[k][at] * gain;
    }
  }

  Posterior& posterior_;
  double baseline_;
  Row laplace_evidence_{};
};

}  // namespace

std::unique_ptr<Statistic> make_path_gradient(Posterior& posterior) {
  return std::make_unique<PathGradient>(posterior);
}

std::unique_ptr<Statistic> make_score_gradient(Posterior& posterior, double baseline) {
  return std::make_unique<ScoreGradient>(posterior, baseline);
}

}  // namespace lindley::detail
