// The likelihood of a general experiment: the user's own, with its outputs checked.
#include <algorithm>

#include "lindley/error.hpp"
#include "model/guard.hpp"
#include "model/likelihood.hpp"

namespace lindley::detail {
namespace {

bool all_zero(ConstRows rows, std::size_t lanes) {
  return std::all_of(rows.begin(), rows.end(), [lanes](const Row& row) {
    return std::all_of(row.lanes.begin(), row.lanes.begin() + lanes,
                       [](double x) { return x == 0; });
  });
}

class ExperimentLikelihood final : public Likelihood {
 public:
  ExperimentLikelihood(const Prior& prior, const Experiment& model, Terms terms)
      : prior_(prior),
        terms_(terms),
        shape_(model->shape()),
        evaluator_(model->evaluator()),
        data_(shape_.observations),
        velocity_(terms == Terms::total_slope || terms == Terms::data_slope
                      ? shape_.observations * shape_.design
                      : 0) {}

  [[nodiscard]] std::size_t noise_count() const override { return shape_.noises; }
  [[nodiscard]] std::size_t term_count() const override {
    return terms_ == Terms::none ? 0 : shape_.design;
  }
  [[nodiscard]] bool has_information() const override { return false; }
  [[nodiscard]] ConstRows data() const override { return data_; }
  [[nodiscard]] bool met_hard_edge() const override { return met_hard_edge_; }

  void simulate(Batch batch, ConstRows parameters, ConstRows noise,
                std::optional<Curvature> curvature, Truth& truth) override {
    batch_ = batch;
    met_hard_edge_ = false;
    fill_rows(data_, unwritten, batch.lanes);
    fill_rows(velocity_, unwritten, batch.lanes);
    const Guard guard(prior_, parameters, batch.lanes);
    guard.run([&](ConstRows at) {
      evaluator_->simulate({batch.lanes, at, noise, batch.design, data_, velocity_});
    });
    guard.require_finite("data", data_);
    guard.require_finite("a design derivative of data", velocity_, shape_.design);
    if (!velocity_.empty() && all_zero(velocity_, batch.lanes)) {
      require_no_design_effect(parameters, truth);
    }

    call(parameters, terms_, truth.expansion.value, truth.terms,
         curvature ? truth.expansion.score : Rows());
    guard.require_finite("the log-likelihood of simulated data", {&truth.expansion.value, 1});
  }

  void evaluate(ConstRows parameters, Row& log_likelihood, Rows terms) override {
    call(parameters, terms_, log_likelihood, terms, {});
  }

  void expand(ConstRows parameters, Curvature /*curvature*/, Expansion& expansion) override {
    call(parameters, Terms::none, expansion.value, {}, expansion.score);
  }

 private:
  void call(ConstRows parameters, Terms terms, Row& value, Rows slopes, Rows score) {
    const std::size_t lanes = batch_.lanes;
    for (const Rows outputs : {Rows(&value, 1), slopes, score})
      fill_rows(outputs, unwritten, lanes);
    const Guard guard(prior_, parameters, lanes);
    guard.run([&](ConstRows at) {
      evaluator_->log_likelihood({.lanes = lanes,
                                  .parameters = at,
                                  .data = data_,
                                  .design = batch_.design,
                                  .velocity = terms == Terms::design_slope ? Rows() : velocity_,
                                  .design_moves = terms != Terms::data_slope,
                                  .log_likelihood = {&value, 1},
                                  .slopes = slopes,
                                  .score = score});
    });
    guard.require_log_density("the log-likelihood", value);

    // Impossible data have no derivatives, and need none: their weight is zero.
    for (const At at : packs(lanes)) {
      const Mask possible = value[at] > -infinity;
      if (all(possible)) continue;
      met_hard_edge_ = !velocity_.empty();
      for (const Rows derivatives : {slopes, score}) {
        for (Row& row : derivatives) row[at] = select(possible, row[at], 0);
      }
    }
    guard.require_finite("d log-likelihood / d design", slopes);
    guard.require_finite("d log-likelihood / d parameters", score);
  }

  /// Counts stand still while their likelihood changes. Treated as smooth, they would give a
  /// gradient of zero with an error bar of zero.
  void require_no_design_effect(ConstRows parameters, Truth& scratch) {
    call(parameters, Terms::design_slope, scratch.expansion.value, scratch.terms, {});
    if (all_zero(scratch.terms, batch_.lanes)) return;
    throw InputError(
        "the data do not move with the design, but their likelihood does: for counts and other "
        "outcomes that jump, set ExperimentShape::discrete");
  }

  const Prior& prior_;
  Terms terms_;
  ExperimentShape shape_;
  std::unique_ptr<ExperimentEvaluator> evaluator_;
  Batch batch_;
  bool met_hard_edge_ = false;
  RowBuffer data_;
  RowBuffer velocity_;
};

}  // namespace

std::unique_ptr<Likelihood> make_experiment_likelihood(const Prior& prior, const Experiment& model,
                                                       LikelihoodSettings settings) {
  return std::make_unique<ExperimentLikelihood>(prior, model, settings.terms);
}

}  // namespace lindley::detail
