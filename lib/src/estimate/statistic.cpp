#include "estimate/statistic.hpp"

#include <variant>

namespace lindley::detail {
namespace {

class NoStatistic final : public Statistic {
 public:
  explicit NoStatistic(Posterior& posterior) : posterior_(posterior) {}

  [[nodiscard]] std::size_t feature_count() const override { return 0; }
  void observe(ConstRows point, Row& log_density, Rows /*features*/) override {
    posterior_.evaluate(point, log_density, {});
  }
  void linearise(const Gaussian& /*laplace*/) override {}
  void add_exact(ConstRows /*means*/, const Row& /*log_evidence*/, double /*factor*/,
                 Rows /*out*/) override {}
  void add_linearised(const WhiteMoments* /*moments*/, double /*factor*/, Rows /*out*/) override {}

 private:
  Posterior& posterior_;
};

bool has_limit(const Noise& noise) {
  if (const auto* mixed = std::get_if<MixedNoise>(&noise)) return mixed->lloq.has_value();
  if (const auto* log_normal = std::get_if<LogNormalNoise>(&noise)) {
    return log_normal->lloq.has_value();
  }
  return false;
}

}  // namespace

std::unique_ptr<Statistic> make_no_statistic(Posterior& posterior) {
  return std::make_unique<NoStatistic>(posterior);
}

// Data that jump rule out the slopes along a path, and need the score form.
Terms gradient_terms(const Problem& problem, Form form) {
  if (const auto* noisy = std::get_if<Problem::NoisyResponse>(&problem.data_model())) {
    if (form == Form::low_variance) return Terms::covariance;
    return has_limit(noisy->noise) ? Terms::design_slope : Terms::total_slope;
  }
  if (std::get<Experiment>(problem.data_model())->shape().discrete) return Terms::design_slope;
  return form == Form::low_variance ? Terms::data_slope : Terms::total_slope;
}

void Linearisation::fit(Statistic& statistic, const Gaussian& laplace) {
  constexpr double step = 0.01;  // in posterior SDs
  const std::size_t size = posterior_.size();
  const std::size_t lanes = posterior_.lanes();
  values_.resize(statistic.feature_count());
  nudged_.resize(statistic.feature_count());
  slopes_.resize(count_ * size);
  point_.resize(size);

  Row log_density;
  statistic.observe(laplace.mode, log_density, values_);
  for (std::size_t i = 0; i < size; ++i) {
    fill_rows(point_, 0, lanes);
    fill_rows({&point_[i], 1}, step, lanes);
    for (const At at : packs(lanes)) laplace.colour(point_, at);
    statistic.observe(point_, log_density, nudged_);
    for (std::size_t k = 0; k < count_; ++k) {
      const Row& from = values_[k];
      const Row& to = nudged_[k];
      Row& slope = slopes_[k * size + i];
      for (const At at : packs(lanes)) slope[at] = finite_or_zero((to[at] - from[at]) * (1 / step));
    }
  }
}

}  // namespace lindley::detail
