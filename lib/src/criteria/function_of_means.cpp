#include "criteria/function_of_means.hpp"

namespace lindley::detail {
namespace {

/// Its features are f, then g, then each f_k g.
class MeansStatistic final : public Statistic {
 public:
  MeansStatistic(const FunctionOfMeans& function, Posterior& posterior,
                 std::optional<double> baseline)
      : function_(function),
        posterior_(posterior),
        baseline_(baseline),
        own_(function.feature_count),
        coordinates_(posterior.outer().likelihood->term_count()),
        slopes_(own_) {}

  [[nodiscard]] std::size_t feature_count() const override { return product(own_, 0); }

  void observe(ConstRows point, Row& log_density, Rows features) override {
    posterior_.evaluate(point, log_density, features.subspan(own_, coordinates_));
    for (const At at : packs(posterior_.lanes())) {
      function_.features(posterior_.outer().prior.values(), features.first(own_), at);
      for (std::size_t k = 0; k < own_; ++k) {
        for (std::size_t i = 0; i < coordinates_; ++i)
          features[product(k, i)][at] = features[k][at] * features[own_ + i][at];
      }
    }
  }

  void add_exact(const PosteriorMeans& means, Rows out) override {
    const ConstRows mean = means.features;
    for (const At at : packs(posterior_.lanes())) {
      const Pack value = function_.value(mean.first(own_), slopes_, at);
      out[0][at] += value;
      for (std::size_t i = 0; i < coordinates_; ++i) {
        const Pack score = mean[own_ + i][at];
        if (baseline_) out[1 + i][at] += (value - *baseline_) * score;
        for (std::size_t k = 0; k < own_; ++k)
          out[1 + i][at] += slopes_[k][at] * (mean[product(k, i)][at] - mean[k][at] * score);
      }
    }
  }

 private:
  [[nodiscard]] std::size_t product(std::size_t k, std::size_t i) const {
    return own_ + (1 + k) * coordinates_ + i;
  }

  const FunctionOfMeans& function_;
  Posterior& posterior_;
  std::optional<double> baseline_;  ///< where the data jump
  std::size_t own_;
  std::size_t coordinates_;  ///< zero unless the gradient is wanted
  RowBuffer slopes_;
};

class MeansCriterion final : public Criterion {
 public:
  explicit MeansCriterion(FunctionOfMeans function) : function_(std::move(function)) {}

  [[nodiscard]] Terms gradient_terms(const Problem& problem, Form /*form*/) const override {
    return data_jump(problem) ? Terms::design_slope : Terms::total_slope;
  }
  [[nodiscard]] std::unique_ptr<Statistic> statistic(const Problem& problem,
                                                     const InnerRecipe& recipe, Output /*output*/,
                                                     Posterior& posterior) const override {
    return std::make_unique<MeansStatistic>(
        function_, posterior, data_jump(problem) ? std::optional(recipe.baseline) : std::nullopt);
  }

 private:
  FunctionOfMeans function_;
};

}  // namespace

std::shared_ptr<const Criterion> criterion_of(FunctionOfMeans function) {
  return std::make_shared<MeansCriterion>(std::move(function));
}

}  // namespace lindley::detail
