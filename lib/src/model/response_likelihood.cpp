// The likelihood of a mean response under a stock noise model: the chain rule between the noise
// model's derivatives in the mean and the response's derivatives in the parameters and the design.
#include "model/likelihood.hpp"
#include "model/mean_response.hpp"
#include "model/noise/kinds.hpp"
#include "simd/column_sums.hpp"
#include "support/require.hpp"

namespace lindley::detail {
namespace {

class ResponseLikelihood final : public Likelihood {
 public:
  ResponseLikelihood(const Prior& prior, const Problem::NoisyResponse& model,
                     LikelihoodSettings settings)
      : prior_(prior),
        terms_(settings.terms),
        logarithmic_(traits_of(model.noise).is_logarithmic),
        response_(prior, model.response, logarithmic_),
        shape_(response_.shape()),
        count_(shape_.observations),
        slope_count_(shape_.slopes_per_observation()),
        noise_(make_noise(model.noise, count_, settings.two_normals)),
        velocity_(terms_ == Terms::total_slope ? count_ * slope_count_ : 0),
        data_score_(count_),
        mean_score_(count_),
        stretch_(count_),
        information_(count_),
        true_precision_(count_) {}

  [[nodiscard]] std::size_t noise_count() const override { return noise_->normal_count(); }
  [[nodiscard]] bool has_information() const override { return true; }
  [[nodiscard]] ConstRows data() const override { return noise_->data(); }
  [[nodiscard]] ConstRows censored() const override { return noise_->censored(); }

  [[nodiscard]] std::size_t term_count() const override {
    if (terms_ == Terms::covariance) return count_ * (1 + 2 * slope_count_);
    return terms_ == Terms::none ? 0 : shape_.design_size();
  }

  void simulate(Batch batch, ConstRows parameters, ConstRows noise,
                std::optional<Curvature> curvature, Truth& truth) override {
    batch_ = batch;
    const bool with_slopes = terms_ != Terms::none && terms_ != Terms::covariance;
    const bool newton = curvature == Curvature::frozen_newton;
    const bool scoring = curvature == Curvature::scoring;
    response_.evaluate(batch, parameters,
                       {.slopes = with_slopes,
                        .jacobian = curvature.has_value(),
                        .hessian = newton && response_.has_hessian()});

    const Guard guard(prior_, parameters, batch.lanes);
    const bool needs_stretch = !velocity_.empty() || noise.size() > count_;
    noise_->simulate(guard, response_.mean(), noise, only_if(needs_stretch, stretch_), batch.lanes);
    if (logarithmic_) require_positive_means(guard);
    for (std::size_t row = 0; row < velocity_.size(); ++row) {
      const Row& stretch = stretch_[row / slope_count_];
      for (const At at : packs(batch.lanes)) {
        velocity_[row][at] = stretch[at] * response_.slopes()[row][at];
      }
    }

    noise_->log_likelihood(response_.mean(), truth.expansion.value,
                           {.data_score = only_if(with_slopes || newton, data_score_),
                            .mean_score = only_if(with_slopes || scoring || newton, mean_score_),
                            .information = only_if(scoring, information_),
                            .precision = only_if(curvature.has_value(), true_precision_)},
                           batch.lanes);
    if (with_slopes) write_slopes(truth.terms);
    if (scoring) write_scoring(truth.expansion);
    if (newton) write_frozen_newton(truth.expansion);
  }

  void evaluate(ConstRows parameters, Row& log_likelihood, Rows terms) override {
    response_.evaluate(batch_, parameters, {.slopes = !terms.empty()});
    if (terms.empty()) {
      noise_->log_likelihood(response_.mean(), log_likelihood, {}, batch_.lanes);
    } else if (terms_ == Terms::covariance) {
      noise_->log_likelihood(response_.mean(), log_likelihood,
                             {.data_score = terms.first(count_), .stretch = stretch_},
                             batch_.lanes);
      write_covariance_terms(terms);
    } else {
      noise_->log_likelihood(response_.mean(), log_likelihood,
                             {.data_score = data_score_, .mean_score = mean_score_}, batch_.lanes);
      write_slopes(terms);
    }
  }

  void expand(ConstRows parameters, Curvature curvature, Expansion& expansion) override {
    response_.evaluate(batch_, parameters, {.jacobian = true});
    if (curvature == Curvature::frozen_gauss_newton) {
      write_information(true_precision_, expansion);
      return;
    }
    noise_->log_likelihood(response_.mean(), expansion.value,
                           {.mean_score = mean_score_, .information = information_}, batch_.lanes);
    write_scoring(expansion);
  }

 private:
  static Rows only_if(bool wanted, Rows rows) { return wanted ? rows : Rows(); }

  void require_positive_means(const Guard& guard) const {
    constexpr double log_of_underflow = -708;
    const ConstRows censored = noise_->censored();
    for (std::size_t j = 0; j < count_; ++j) {
      for (std::size_t lane = 0; lane < batch_.lanes; ++lane) {
        if (response_.mean()[j][lane] > log_of_underflow) continue;
        if (!censored.empty() && censored[j][lane] > 0) continue;
        guard.fail("log-normal noise needs a positive mean, but " + element("mean", j) + " is not",
                   lane);
      }
    }
  }

  void write_slopes(Rows terms) const {
    const ConstRows slopes = response_.slopes();
    const ConstRows velocity = velocity_;
    const std::size_t own = shape_.own_coordinates;
    fill_rows(terms.subspan(count_ * own), 0, batch_.lanes);
    for (std::size_t j = 0; j < count_; ++j) {
      const Row& mean_score = mean_score_[j];
      const Row& data_score = data_score_[j];
      for (std::size_t k = 0, row = j * slope_count_; k < slope_count_; ++k, ++row) {
        Row& term = terms[coordinate_of(shape_, j, k)];
        for (const At at : packs(batch_.lanes)) {
          Pack slope = mean_score[at] * slopes[row][at];
          if (!velocity.empty()) slope += data_score[at] * velocity[row][at];
          term[at] = k < own ? slope : term[at] + slope;
        }
      }
    }
  }

  /// Completes `terms`, whose first rows hold the data scores.
  void write_covariance_terms(Rows terms) const {
    const ConstRows slopes = response_.slopes();
    const ConstRows censored = noise_->censored();
    const ConstRows stretches = stretch_;
    const std::size_t each = slope_count_;
    const Rows velocities = terms.subspan(count_, slopes.size());
    const Rows products = terms.last(slopes.size());
    const auto write = [=](std::size_t j, At at) {
      const Pack score = terms[j][at];
      Pack stretch = stretches[j][at];
      if (!censored.empty() && any(censored[j][at] > 0)) {
        const Pack hazard = exp(score);
        terms[j][at] = select(censored[j][at] > 0, hazard, score);
        stretch = select(censored[j][at] > 0, select(hazard > 0, hazard * stretch, 0), stretch);
      }
      for (std::size_t row = j * each; row < (j + 1) * each; ++row) {
        const Pack velocity = stretch * slopes[row][at];
        velocities[row][at] = velocity;
        products[row][at] = select(velocity == 0, 0, score * velocity);
      }
    };
    for_each_tile(count_, batch_.lanes, [=](std::size_t first, std::size_t end, At at) {
      for (std::size_t j = first; j < end; ++j) write(j, at);
    });
  }

  /// `matrix` has a row per observation, and a column for each of `sums`.
  void weigh_by_mean_score(ConstRows matrix, Rows sums) const {
    const Row* const score = mean_score_.data();
    for_each_tile(count_, batch_.lanes, [=](std::size_t first, std::size_t end, At at) {
      const auto weight = [=](std::size_t j) { return score[j][at]; };
      sum_columns(weight, {matrix.data(), sums.size(), first, end}, sums, at);
    });
  }

  /// J' W J. The Jacobian is spent afterwards.
  void write_information(ConstRows weights, Expansion& expansion) {
    noise_->decorrelate(response_.jacobian(), batch_.lanes);
    const std::size_t size = shape_.parameters;
    const Row* jacobian = response_.jacobian().data();
    const Rows information = expansion.information;
    for_each_tile(count_, batch_.lanes, [=](std::size_t first, std::size_t end, At at) {
      for (std::size_t a = 0; a < size; ++a) {
        const auto weight = [=](std::size_t j) {
          return weights[j][at] * jacobian[j * size + a][at];
        };
        sum_columns(weight, {jacobian, size, first, end},
                    information.subspan(triangle_index(a, 0), a + 1), at);
      }
    });
  }

  void write_scoring(Expansion& expansion) {
    weigh_by_mean_score(response_.jacobian(), expansion.score);
    write_information(information_, expansion);
  }

  void write_frozen_newton(Expansion& expansion) {
    // With the variances frozen, the mean score is minus the data score.
    const ConstRows censored = noise_->censored();
    for (std::size_t j = 0; j < count_; ++j) {
      for (const At at : packs(batch_.lanes)) {
        const Pack frozen = -data_score_[j][at];
        mean_score_[j][at] =
            censored.empty() ? frozen : select(censored[j][at] > 0, mean_score_[j][at], frozen);
      }
    }
    weigh_by_mean_score(response_.jacobian(), expansion.score);
    write_information(true_precision_, expansion);
    if (!response_.has_hessian()) return;
    curving_.resize(expansion.information.size());
    weigh_by_mean_score(response_.hessian(), curving_);
    add_scaled(-1, curving_, expansion.information, batch_.lanes);
  }

  const Prior& prior_;
  Terms terms_;
  bool logarithmic_;
  MeanResponse response_;
  ResponseShape shape_;
  std::size_t count_;
  std::size_t slope_count_;
  std::unique_ptr<NoiseModel> noise_;
  Batch batch_;
  RowBuffer velocity_;  ///< of the data, at the truth
  RowBuffer data_score_;
  RowBuffer mean_score_;
  RowBuffer stretch_;
  RowBuffer information_;
  RowBuffer true_precision_;
  RowBuffer curving_;  ///< the Hessians, weighted by the mean scores
};

}  // namespace

std::unique_ptr<Likelihood> make_response_likelihood(const Prior& prior,
                                                     const Problem::NoisyResponse& model,
                                                     LikelihoodSettings settings) {
  return std::make_unique<ResponseLikelihood>(prior, model, settings);
}

}  // namespace lindley::detail
