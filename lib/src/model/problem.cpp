#include "lindley/problem.hpp"

#include <algorithm>
#include <utility>

#include "lindley/error.hpp"
#include "model/likelihood.hpp"
#include "model/noise/kinds.hpp"
#include "support/require.hpp"

namespace lindley {
namespace {

using namespace detail;

template <class Pointer>
auto checked_shape(const Pointer& model, const Prior& prior) {
  if (!model) throw InputError("the model is a null pointer");
  const auto shape = model->shape();
  require(shape.parameters == prior.size(), "the model's number of parameters",
          static_cast<double>(shape.parameters), "the prior's, " + std::to_string(prior.size()));
  require(shape.observations > 0, "the number of observations", 0, "at least 1");
  return shape;
}

}  // namespace

Problem::Problem(Prior prior, Response response, Noise noise) : prior_(std::move(prior)) {
  const ResponseShape shape = checked_shape(response, prior_);
  check_noise(noise, shape.observations);
  data_model_ = NoisyResponse{std::move(response), std::move(noise)};
  require(design_size() > 0, "the number of design coordinates", 0, "at least 1");
}

Problem::Problem(Prior prior, Experiment experiment) : prior_(std::move(prior)) {
  checked_shape(experiment, prior_);
  data_model_ = std::move(experiment);
  require(design_size() > 0, "the number of design coordinates", 0, "at least 1");
}

Problem Problem::focused_on(std::vector<std::size_t> parameters) const {
  require(!parameters.empty(), "the number of focus parameters", 0, "at least 1");
  std::sort(parameters.begin(), parameters.end());
  parameters.erase(std::unique(parameters.begin(), parameters.end()), parameters.end());
  require(parameters.back() < prior_.size(), "a focus index",
          static_cast<double>(parameters.back()),
          "below the number of parameters, " + std::to_string(prior_.size()));
  Problem focused = *this;
  focused.focus_ = std::move(parameters);
  if (focused.focus_.size() == prior_.size()) focused.focus_.clear();
  return focused;
}

Problem Problem::with_model(DataModel model) const {
  const auto* noisy = std::get_if<NoisyResponse>(&model);
  Problem other = *this;
  other.data_model_ = (noisy != nullptr ? Problem(prior_, noisy->response, noisy->noise)
                                        : Problem(prior_, std::get<Experiment>(model)))
                          .data_model_;
  return other;
}

Problem Problem::shared_by(std::shared_ptr<Team> team) const {
  Problem shared = *this;
  shared.team_ = std::move(team);
  return shared;
}

Problem Problem::interrupted_by(const std::atomic<bool>* flag) const {
  Problem interruptible = *this;
  interruptible.interruption_ = flag;
  return interruptible;
}

std::size_t Problem::design_size() const {
  if (const auto* noisy = std::get_if<NoisyResponse>(&data_model_)) {
    return noisy->response->shape().design_size();
  }
  return std::get<Experiment>(data_model_)->shape().design;
}

bool detail::data_jump(const Problem& problem) {
  const auto* noisy = std::get_if<Problem::NoisyResponse>(&problem.data_model());
  return noisy != nullptr ? traits_of(noisy->noise).censors
                          : std::get<Experiment>(problem.data_model())->shape().discrete;
}

}  // namespace lindley
