#pragma once

#include <cstddef>
#include <variant>
#include <vector>

#include "lindley/export.h"
#include "lindley/model.hpp"
#include "lindley/noise.hpp"
#include "lindley/prior.hpp"

namespace lindley {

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

  /// Empty if all parameters count.
  [[nodiscard]] const std::vector<std::size_t>& focus() const { return focus_; }
  [[nodiscard]] const Prior& prior() const { return prior_; }
  [[nodiscard]] const DataModel& data_model() const { return data_model_; }
  [[nodiscard]] std::size_t design_size() const;

 private:
  Prior prior_;
  DataModel data_model_;
  std::vector<std::size_t> focus_;
};

}  // namespace lindley
