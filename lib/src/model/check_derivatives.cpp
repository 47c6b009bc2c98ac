#include "lindley/check_derivatives.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <variant>

#include "model/mean_response.hpp"
#include "model/prior_map.hpp"
#include "random/stream.hpp"
#include "support/floating_point.hpp"
#include "support/require.hpp"

namespace lindley {
namespace {

using namespace detail;

/// Some outputs, with one input moved by `shift` times its scale.
using Shifted = std::function<RowBuffer(double shift)>;

struct Differences {
  Differences(const Shifted& shifted, double relative_step)
      : shift(relative_step), below(shifted(-shift)), centre(shifted(0)), above(shifted(shift)) {}

  struct Slope {
    double slope;
    double doubt;
  };

  /// The one-sided differences bracket the derivative of a smooth function, and span both sides of
  /// a kink, so their distance is the doubt about the central one.
  [[nodiscard]] Slope at(std::size_t k, std::size_t lane, double scale) const {
    const double step = shift * scale;
    const double bend = above[k][lane] - 2 * centre[k][lane] + below[k][lane];
    return {(above[k][lane] - below[k][lane]) / (2 * step),
            (std::abs(bend) + 1e-12 * std::abs(centre[k][lane])) / std::abs(step) + 1e-300};
  }

  double shift;
  RowBuffer below, centre, above;
};

class Checker {
 public:
  Checker(const Problem& problem, std::span<const double> design,
          const DerivativeCheckOptions& options)
      : prior_(problem.prior()),
        design_(design.begin(), design.end()),
        tolerance_(options.tolerance),
        stream_({options.seed, Purpose::check}),
        scales_(prior_.size()) {
    // A parameter's scale is how far one SD of its prior moves it.
    RowBuffer point(prior_.size());
    stream_.fill_normal(point, batch_size);
    PriorMap map(prior_);
    const ConstRows drawn = map.apply(point, batch_size);
    parameters_.assign(drawn.begin(), drawn.end());
    for (Row& row : point) {
      for (double& coordinate : row.lanes) coordinate += 1;
    }
    copy_rows(map.apply(point, batch_size), scales_, batch_size);
    add_scaled(-1, parameters_, scales_, batch_size);
  }

  DerivativeCheck operator()(const Problem::NoisyResponse& model) {
    MeanResponse response(prior_, model.response, false);
    const ResponseShape shape = response.shape();
    const auto outputs = [&](ConstRows parameters, std::span<const double> design, bool jacobian) {
      response.evaluate({batch_size, design}, parameters, {.jacobian = jacobian});
      return copy_of(jacobian ? response.jacobian() : response.mean());
    };
    response.evaluate({batch_size, design_}, parameters_, {true, true, response.has_hessian()});
    const RowBuffer slopes = copy_of(response.slopes());
    const RowBuffer jacobian = copy_of(response.jacobian());
    const RowBuffer hessian = copy_of(response.hessian());

    const std::size_t size = shape.parameters;
    for (std::size_t p = 0; p < size; ++p) {
      compare(
          "mean", name_of(p), scales_[p], [&](std::size_t j) { return jacobian[j * size + p]; },
          [&](double shift) { return outputs(parameters_moved(p, shift), design_, false); });
      if (hessian.empty()) continue;
      const auto second = [&](std::size_t entry) {
        const std::size_t q = entry % size;
        return hessian[entry / size * triangle_size(size) +
                       triangle_index(std::max(p, q), std::min(p, q))];
      };
      compare("jacobian", name_of(p), scales_[p], second,
              [&](double shift) { return outputs(parameters_moved(p, shift), design_, true); });
    }
    for (std::size_t i = 0; i < design_.size(); ++i) {
      // The shape claims a zero for every coordinate that is another observation's own.
      const auto claimed = [&](std::size_t j) {
        const std::size_t each = shape.slopes_per_observation();
        for (std::size_t k = 0; k < each; ++k) {
          if (coordinate_of(shape, j, k) == i) return slopes[j * each + k];
        }
        return Row{};
      };
      compare("mean", element("design", i), design_scale(i), claimed,
              [&](double shift) { return outputs(parameters_, design_moved(i, shift), false); });
    }
    return result_;
  }

  DerivativeCheck operator()(const Experiment& model) {
    const ExperimentShape shape = model->shape();
    const auto evaluator = model->evaluator();
    const Guard guard(prior_, parameters_, batch_size);
    RowBuffer noise(shape.noises);
    stream_.fill_normal(noise, batch_size);
    const auto simulate = [&](std::span<const double> design, Rows velocity = {}) {
      RowBuffer data(shape.observations);
      fill_rows(data, unwritten);
      guard.run([&](ConstRows at) {
        evaluator->simulate({batch_size, at, noise, design, data, velocity});
      });
      guard.require_finite("data", data);
      return data;
    };
    RowBuffer velocity(shape.discrete ? 0 : shape.observations * shape.design);
    const RowBuffer data = simulate(design_, velocity);
    const auto log_likelihood = [&](ConstRows parameters, ConstRows of_data,
                                    std::span<const double> design, Rows slopes = {},
                                    Rows score = {}) {
      RowBuffer value(1);
      Guard(prior_, parameters, batch_size).run([&](ConstRows at) {
        evaluator->log_likelihood(
            {batch_size, at, of_data, design, velocity, true, value, slopes, score});
      });
      return value;
    };
    RowBuffer slopes(shape.design);
    RowBuffer score(shape.parameters);
    log_likelihood(parameters_, data, design_, slopes, score);

    for (std::size_t p = 0; p < shape.parameters; ++p) {
      compare(
          "log_likelihood", name_of(p), scales_[p], [&](std::size_t) { return score[p]; },
          [&](double shift) { return log_likelihood(parameters_moved(p, shift), data, design_); });
    }
    for (std::size_t i = 0; i < shape.design; ++i) {
      compare(
          "log_likelihood", element("design", i), design_scale(i),
          [&](std::size_t) { return slopes[i]; },
          [&](double shift) {
            const std::vector<double> design = design_moved(i, shift);
            return log_likelihood(parameters_, shape.discrete ? data : simulate(design), design);
          });
      if (shape.discrete) continue;
      compare(
          "data", element("design", i), design_scale(i),
          [&](std::size_t j) { return velocity[j * shape.design + i]; },
          [&](double shift) { return simulate(design_moved(i, shift)); });
    }
    return result_;
  }

 private:
  static RowBuffer copy_of(ConstRows rows) { return {rows.begin(), rows.end()}; }
  [[nodiscard]] const std::string& name_of(std::size_t p) const {
    return prior_.parameters()[p].name;
  }

  [[nodiscard]] RowBuffer parameters_moved(std::size_t p, double shift) const {
    RowBuffer moved = parameters_;
    add_scaled(shift, {&scales_[p], 1}, {&moved[p], 1}, batch_size);
    return moved;
  }

  [[nodiscard]] Row design_scale(std::size_t i) const {
    Row scale{};
    scale.lanes.fill(design_[i] == 0 ? 1 : std::abs(design_[i]));
    return scale;
  }

  [[nodiscard]] std::vector<double> design_moved(std::size_t i, double shift) const {
    std::vector<double> moved = design_;
    moved[i] += shift * design_scale(i)[0];
    return moved;
  }

  /// A derivative passes if it agrees at either of two steps: rounding spoils a short one, and
  /// curvature a long one.
  void compare(const std::string& output, const std::string& input, const Row& scale,
               const std::function<Row(std::size_t)>& reported, const Shifted& shifted) {
    const Differences fine(shifted, 1e-6);
    const Differences coarse(shifted, 1e-4);
    for (std::size_t k = 0; k < fine.centre.size(); ++k, ++result_.checked) {
      const Row claimed = reported(k);
      double worst = 1;
      DerivativeCheck::Mismatch mismatch;
      for (std::size_t lane = 0; lane < batch_size; ++lane) {
        const auto excess_at = [&](const Differences& differences) {
          const auto [slope, doubt] = differences.at(k, lane, scale[lane]);
          return std::abs(claimed[lane] - slope) / (tolerance_ * std::abs(slope) + doubt);
        };
        const double slope = fine.at(k, lane, scale[lane]).slope;
        const double excess = std::min(excess_at(fine), excess_at(coarse));
        if (excess <= worst || !std::isfinite(slope)) continue;
        worst = excess;
        mismatch = {"d " + element(output, k) + " / d " + input, std::vector<double>(prior_.size()),
                    claimed[lane], slope};
        read_lane(parameters_, lane, mismatch.parameters);
      }
      if (!mismatch.derivative.empty()) result_.mismatches.push_back(std::move(mismatch));
    }
  }

  const Prior& prior_;
  std::vector<double> design_;
  double tolerance_;
  Stream stream_;
  RowBuffer parameters_;
  RowBuffer scales_;
  DerivativeCheck result_;
};

}  // namespace

DerivativeCheck check_derivatives(const Problem& problem, std::span<const double> design,
                                  const DerivativeCheckOptions& options) {
  const DefaultFloatingPoint modes;
  require_design("design", design, problem.design_size());
  require_positive("tolerance", options.tolerance);
  return std::visit(Checker(problem, design, options), problem.data_model());
}

}  // namespace lindley
