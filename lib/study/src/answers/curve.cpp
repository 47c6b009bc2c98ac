#include "answers/curve.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <numeric>
#include <random>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"
#include "protocol/problem.hpp"

namespace lindley::study_impl {
namespace {

/// Box and Muller's method, since std::normal_distribution differs between standard libraries.
double draw_normal(std::mt19937_64& bits) {
  const auto uniform = [&] { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52; };
  const double radius = std::sqrt(-2 * std::log(uniform()));
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

/// The mean at each of a design's times, for a batch of subjects at once.
class Predictor {
 public:
  Predictor(const Protocol& study, std::span<const double> design, Response response)
      : prior_(study.parameters.uncertain, study.parameters.correlation),
        interruption_(study.interruption),
        design_(design),
        parameters_(prior_.size()),
        means_(times_in(design, study).size()),
        response_(std::move(response)),
        evaluator_(response_->evaluator()) {}

  /// `standard` gives each coordinate of each subject on the prior's standard scale.
  const std::vector<Row>& predict(const auto& standard) {
    if (interruption_ != nullptr && *interruption_) throw Interrupted();
    std::vector<double> point(prior_.size());
    for (std::size_t lane = 0; lane < batch_size; ++lane) {
      std::ranges::generate(point, standard);
      const std::vector<double> values = prior_.values_at(point);
      for (std::size_t k = 0; k < values.size(); ++k) parameters_[k][lane] = values[k];
    }
    evaluator_->evaluate({batch_size, parameters_, design_, means_, {}, {}, {}});
    for (std::size_t j = 0; j < means_.size(); ++j) {
      for (std::size_t lane = 0; lane < batch_size; ++lane) {
        if (!std::isfinite(means_[j][lane])) fail(design_[j], lane);
      }
    }
    return means_;
  }

 private:
  [[noreturn]] void fail(double time, std::size_t lane) const {
    std::vector<double> values;
    std::string list;
    for (const Parameter& parameter : prior_.parameters()) {
      values.push_back(parameters_[values.size()][lane]);
      list += fmt::format("{}{} = {:g}", list.empty() ? "" : ", ", parameter.name, values.back());
    }
    throw ModelError(fmt::format("the model is not finite at time {:g} with {}", time, list),
                     values);
  }

  Prior prior_;
  const std::atomic<bool>* interruption_;
  std::span<const double> design_;
  std::vector<Row> parameters_;
  std::vector<Row> means_;
  Response response_;
  std::unique_ptr<ResponseEvaluator> evaluator_;
};

struct TypicalCurve {
  Response response;  ///< the coarsest that is good enough for the band
  Curve curve;
  bool is_verified = true;
};

Curve typical_by(const Response& response, const Protocol& study, std::span<const double> design) {
  Predictor predictor(study, design, response);
  Curve curve;
  for (const Row& mean : predictor.predict([] { return 0.0; })) {
    curve.push_back({design[curve.size()], mean[0]});
  }
  return curve;
}

/// But for values that are nothing beside the largest.
bool agree(const Curve& a, const Curve& b, double tolerance) {
  double largest = 0;
  for (const CurvePoint& point : a) largest = std::max(largest, std::abs(point.typical));
  return std::ranges::equal(a, b, [&](const CurvePoint& one, const CurvePoint& other) {
    return std::abs(one.typical - other.typical) <=
           tolerance * (std::abs(one.typical) + 1e-6 * largest);
  });
}

/// Equations are solved at every refinement that succeeds, since two coarse ones may err alike.
TypicalCurve typical_curve(const Protocol& study, std::span<const double> design) {
  std::vector<Response> responses{response_of(study, times_in(design, study).size())};
  std::vector<Curve> curves{typical_by(responses[0], study, design)};
  try {
    while (Response finer =
               responses[0]->solved_to({.refinement = static_cast<int>(curves.size())})) {
      curves.push_back(typical_by(finer, study, design));
      responses.push_back(std::move(finer));
    }
  } catch (const ModelError&) {  // rounding sets a limit
  }
  const Curve& finest = curves.back();
  std::size_t good_enough = 0;
  while (!agree(curves[good_enough], finest, 2e-3)) ++good_enough;
  const bool is_verified = curves.size() > 1 ? agree(curves[curves.size() - 2], finest, 3e-5)
                                             : responses[0]->solved_to({}) == nullptr;
  return {responses[good_enough], finest, is_verified};
}

/// The middles of the segments that a straight line would draw visibly wrong.
std::vector<double> missing_times(const Curve& curve) {
  const auto [least, most] = std::ranges::minmax(curve, {}, &CurvePoint::typical);
  const double visible = 0.002 * (most.typical - least.typical);
  std::vector<double> times;
  for (std::size_t j = 1; j + 1 < curve.size(); ++j) {
    const auto& [before, here, after] = std::tie(curve[j - 1], curve[j], curve[j + 1]);
    const double share = (here.time - before.time) / (after.time - before.time);
    if (std::abs(std::lerp(before.typical, after.typical, share) - here.typical) <= visible)
      continue;
    times.insert(times.end(),
                 {std::midpoint(before.time, here.time), std::midpoint(here.time, after.time)});
  }
  return times;
}

}  // namespace

Curve curve_at(const Protocol& study, std::span<const double> design,
               std::vector<std::string>& doubts) {
  auto [response, curve, is_verified] = typical_curve(study, design);
  if (!is_verified) {
    doubts.emplace_back(
        "the curve may be wrong: solving the equations more finely changes it, or fails");
  }
  Predictor predictor(study, design, response);
  std::mt19937_64 bits(default_seed);
  std::vector<std::vector<double>> values(curve.size());
  for (std::size_t drawn = 0; drawn < band_subjects; drawn += batch_size) {
    const std::vector<Row>& means = predictor.predict([&] { return draw_normal(bits); });
    for (std::size_t j = 0; j < curve.size(); ++j) {
      values[j].insert(values[j].end(), means[j].lanes.begin(), means[j].lanes.end());
    }
  }
  for (std::size_t j = 0; j < curve.size(); ++j) {
    const auto ranked = [&](std::size_t rank) {
      const auto at = values[j].begin() + static_cast<std::ptrdiff_t>(rank);
      std::nth_element(values[j].begin(), at, values[j].end());
      return *at;
    };
    curve[j].lower = ranked(band_subjects / 20);
    curve[j].upper = ranked(band_subjects - 1 - band_subjects / 20);
  }
  return curve;
}

Curve whole_curve(const Protocol& study, std::span<const double> design,
                  std::vector<std::string>& doubts) {
  constexpr int segments = 211;  // a prime, so as not to fall in step with a series of doses
  constexpr int most_halvings = 6;
  constexpr std::size_t most_times = 2000;
  const auto design_with = [dosing = dosing_in(design, study)](std::vector<double> times) {
    times.insert(times.end(), dosing.begin(), dosing.end());
    return times;
  };
  const auto [first, last] = study.design.window;
  std::vector<double> times;
  const auto add = [&](std::span<const double> more) {
    times.insert(times.end(), more.begin(), more.end());
    std::ranges::sort(times);
    times.erase(std::unique(times.begin(), times.end()), times.end());
  };
  for (int i = 0; i <= segments; ++i) times.push_back(std::lerp(first, last, 1.0 * i / segments));
  for (int halving = 0; halving < most_halvings && times.size() < most_times; ++halving) {
    add(missing_times(typical_by(response_of(study, times.size()), study, design_with(times))));
  }
  add(times_in(design, study));
  return curve_at(study, design_with(times), doubts);
}

}  // namespace lindley::study_impl
