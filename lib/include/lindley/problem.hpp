#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <variant>
#include <vector>

#include "lindley/export.h"
#include "lindley/model.hpp"
#include "lindley/noise.hpp"
#include "lindley/prior.hpp"
#include "lindley/team.hpp"

namespace lindley {
namespace detail {
class Criterion;
}

/// What is believed before the experiment, and how its data would come about.
class LINDLEY_API Problem {
 public:
  struct NoisyResponse {
    Response response;
    Noise noise;
  };
  using DataModel = std::variant<NoisyResponse, Experiment>;

  /// Both throw InputError if the parts do not fit together.
  Problem(Prior prior, Response response, Noise noise);
  Problem(Prior prior, Experiment experiment);

  /// The same experiment, where only information on these parameters counts. The others are
  /// nuisance. Throws InputError.
  [[nodiscard]] Problem focused_on(std::vector<std::size_t> parameters) const;

  /// The same prior, focus, team and flag, around another model. Throws InputError.
  [[nodiscard]] Problem with_model(DataModel model) const;

  /// The same problem, whose samples the members of `team` split between them. Null for none.
  [[nodiscard]] Problem shared_by(std::shared_ptr<Team> team) const;

  /// The same problem, all work on which ends within moments once `flag` is set, as by a signal
  /// handler or another thread. A callback is asked only between rounds, which a slow model makes
  /// long. Each question then gives its result so far, or throws Interrupted. Null for none.
  [[nodiscard]] Problem interrupted_by(const std::atomic<bool>* flag) const;

  [[nodiscard]] Team* team() const { return team_.get(); }
  [[nodiscard]] const std::atomic<bool>* interruption() const { return interruption_; }
  /// Empty if all parameters count.
  [[nodiscard]] const std::vector<std::size_t>& focus() const { return focus_; }
  [[nodiscard]] const Prior& prior() const { return prior_; }
  [[nodiscard]] const DataModel& data_model() const { return data_model_; }
  [[nodiscard]] std::size_t design_size() const;

 private:
  friend class detail::Criterion;

  Prior prior_;
  DataModel data_model_;
  std::vector<std::size_t> focus_;
  std::shared_ptr<const detail::Criterion> criterion_;  ///< null for the information gain
  std::shared_ptr<Team> team_;
  const std::atomic<bool>* interruption_ = nullptr;
};

}  // namespace lindley
