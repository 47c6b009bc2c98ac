// A general experiment from two functions of doubles, one sample at a time.
#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "black_box/model.hpp"
#include "lindley/error.hpp"
#include "simd/rows.hpp"
#include "support/interruption.hpp"

namespace lindley {
namespace detail {
namespace {

class DifferencedExperiment final : public ExperimentEvaluator {
 public:
  using Box = BlackBox<DifferencedExperiment, ExperimentEvaluator, BlackBoxExperiment>;

  explicit DifferencedExperiment(const Box& box) : box_(box), shape_(box.shape()) {}

  void simulate(const Simulation& call) override {
    box_.run([&] { fill_in(call); });
  }

  void log_likelihood(const Likelihood& call) override {
    box_.run([&] { fill_in(call); });
  }

 private:
  using Numbers = std::vector<double>;

  void fill_in(const Simulation& call) {
    take_design(call.design, !call.velocity.empty());
    for (std::size_t lane = 0; lane < call.lanes; ++lane) {
      stop_if_interrupted();
      read_lane(call.parameters, lane, parameters_);
      read_lane(call.noise, lane, noise_);
      simulate_into(data_);
      write_lane(data_, call.data, lane);
      for (std::size_t i = 0; i < stencils_.size(); ++i) difference_data(call.velocity, lane, i);
    }
  }

  void fill_in(const Likelihood& call) {
    take_design(call.design, !call.slopes.empty());
    for (std::size_t lane = 0; lane < call.lanes; ++lane) {
      stop_if_interrupted();
      read_lane(call.parameters, lane, parameters_);
      read_lane(call.data, lane, data_);
      const double value = log_likelihood_of(data_);
      call.log_likelihood[0][lane] = value;
      for (std::size_t i = 0; i < call.slopes.size(); ++i) {
        call.slopes[i][lane] =
            stencils_[i].slope(value, {along_path(call, lane, i, 0), along_path(call, lane, i, 1)});
      }
      for (std::size_t p = 0; p < call.score.size(); ++p) call.score[p][lane] = score(p, value);
    }
  }

  void take_design(std::span<const double> design, bool with_stencils) {
    design_.assign(design.begin(), design.end());
    stencils_.clear();
    for (std::size_t i = 0; with_stencils && i < design.size(); ++i) {
      stencils_.push_back(box_.steps.around(i, design[i]));
    }
  }

  void simulate_into(Numbers& data) const {
    std::ranges::fill(data, unwritten);
    box_.code.simulate(parameters_, noise_, design_, data);
  }

  [[nodiscard]] double log_likelihood_of(const Numbers& data) const {
    return box_.code.log_likelihood(parameters_, data, design_);
  }

  void difference_data(Rows velocity, std::size_t lane, std::size_t i) {
    const Stencil& stencil = stencils_[i];
    for (std::size_t node = 0; node < moved_.size(); ++node) {
      design_[i] = stencil.nodes[node];
      simulate_into(moved_[node]);
    }
    design_[i] = stencil.centre;
    for (std::size_t j = 0; j < data_.size(); ++j) {
      velocity[j * shape_.design + i][lane] = stencil.slope(data_[j], {moved_[0][j], moved_[1][j]});
    }
  }

  /// The log-likelihood when coordinate `i` has gone to a node, and the data have gone with it.
  double along_path(const Likelihood& call, std::size_t lane, std::size_t i, std::size_t node) {
    const Stencil& stencil = stencils_[i];
    Numbers& data = moved_[node];
    data = data_;
    for (std::size_t j = 0; j < data.size() && !call.velocity.empty(); ++j) {
      data[j] +=
          (stencil.nodes[node] - stencil.centre) * call.velocity[j * shape_.design + i][lane];
    }
    if (call.design_moves) design_[i] = stencil.nodes[node];
    const double value = log_likelihood_of(data);
    design_[i] = stencil.centre;
    return value;
  }

  double score(std::size_t p, double value) {
    const double given = parameters_[p];
    const double moved = parameters_[p] = box_.steps.nudged(p, given);
    const double moved_value = log_likelihood_of(data_);
    parameters_[p] = given;
    return moved_value == -infinity ? 0 : (moved_value - value) / (moved - given);
  }

  const Box& box_;
  Shape shape_;
  Numbers parameters_ = Numbers(shape_.parameters);
  Numbers noise_ = Numbers(shape_.noises);
  Numbers data_ = Numbers(shape_.observations);
  std::array<Numbers, 2> moved_{data_, data_};  ///< the data at a stencil's nodes
  Numbers design_;
  std::vector<Stencil> stencils_;  ///< empty while no slopes are wanted
};

}  // namespace
}  // namespace detail

Experiment black_box_experiment(const Prior& prior, ExperimentShape shape,
                                BlackBoxExperiment functions, const BlackBoxOptions& options) {
  if (!functions.simulate) throw InputError("the black box's simulate is empty");
  if (!functions.log_likelihood) throw InputError("the black box's log_likelihood is empty");
  if (options.has_slopes || options.has_jacobian) {
    throw InputError(
        "has_slopes and has_jacobian must be false for an experiment: to give its derivatives, "
        "implement ExperimentEvaluator");
  }
  shape.parameters = prior.size();
  return std::make_shared<detail::DifferencedExperiment::Box>(
      shape, std::move(functions), detail::Steps(prior, shape.design, options), options);
}

}  // namespace lindley
