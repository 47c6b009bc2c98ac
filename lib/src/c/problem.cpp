// Priors, models and noise from C.
#include "c/problem.hpp"

#include <string>
#include <utility>
#include <vector>

#include "black_box/response.hpp"
#include "c/boundary.hpp"
#include "lindley/error.hpp"
#include "support/require.hpp"

struct LindleyPrior {
  std::vector<lindley::Parameter> parameters;
  lindley::Matrix correlation;
};

namespace lindley::detail {
namespace {

static_assert(sizeof(LindleyRow) == sizeof(Row), "C sees the engine's own rows");

Marginal marginal_from_c(int kind, double first, double second) {
  require(kind >= lindley_normal && kind <= lindley_uniform, "marginal", kind, "a LindleyMarginal");
  if (kind == lindley_normal) return Normal{first, second};
  if (kind == lindley_log_normal) return LogNormal{first, second};
  return Uniform{first, second};
}

Matrix matrix_from_c(std::string_view argument, const double* entries, std::size_t order) {
  Matrix matrix;
  for (const double* row = &pointee(argument, entries); matrix.size() < order; row += order) {
    matrix.emplace_back(row, row + order);
  }
  return matrix;
}

/// A prior is checked at each change, so that the error comes from the call that caused it.
void change_prior(LindleyPrior& prior, LindleyPrior changed) {
  [[maybe_unused]] const Prior checked(changed.parameters, changed.correlation);
  prior = std::move(changed);
}

Noise noise_from_c(const LindleyNoise& noise, std::size_t observations) {
  const bool mixed = noise.additive_variance != 0 || noise.proportional_variance != 0;
  const bool logarithmic = noise.log_variance != 0;
  const bool correlated = noise.covariance != nullptr;
  const int kinds = int{mixed} + int{logarithmic} + int{correlated};
  require(kinds == 1, "the number of kinds of noise", kinds,
          "1: additive_variance and proportional_variance, or log_variance, or covariance");

  const auto lloq = noise.lloq != nullptr ? std::optional(*noise.lloq) : std::nullopt;
  if (mixed) return MixedNoise{noise.additive_variance, noise.proportional_variance, lloq};
  if (logarithmic) return LogNormalNoise{noise.log_variance, lloq};
  if (lloq) throw InputError("noise.lloq must be null if there is a covariance");
  return CorrelatedNoise{matrix_from_c("noise.covariance", noise.covariance, observations)};
}

ResponseShape shape_from_c(const LindleyModel& model) {
  const auto count = [](std::string_view argument, std::size_t value, std::size_t least) {
    require(value >= least && value <= 1'000'000, argument, static_cast<double>(value),
            "from " + std::to_string(least) + " to 1e6");
    return value;
  };
  const ResponseShape shape{
      .observations = count("model.observations", model.observations, 1),
      .own_coordinates = count("model.own_coordinates", model.own_coordinates, 0),
      .shared_coordinates = count("model.shared_coordinates", model.shared_coordinates, 0)};
  count("model.own_coordinates + model.shared_coordinates", shape.slopes_per_observation(), 1);
  return shape;
}

std::vector<Interval> bounds_from_c(const LindleyModel& model, std::size_t size) {
  const auto lower = array_at("model.lower", model.lower, size);
  const auto upper = array_at("model.upper", model.upper, size);
  require_design("model.lower", lower, size);
  require_design("model.upper", upper, size);
  std::vector<Interval> bounds;
  for (std::size_t i = 0; i < size; ++i) {
    require(upper[i] >= lower[i], element("model.upper", i), upper[i],
            "at least the lower bound, " + text(lower[i]));
    bounds.push_back({lower[i], upper[i]});
  }
  return bounds;
}

BatchFunction function_from_c(const LindleyModel& model) {
  require_pointer("model.evaluate", model.evaluate != nullptr);
  return [evaluate = model.evaluate, context = model.context](const ResponseEvaluator::Call& call) {
    const auto rows = [](Rows wanted) {
      return wanted.empty() ? nullptr : reinterpret_cast<LindleyRow*>(wanted.data());
    };
    const LindleyBatch batch{
        .lanes = call.lanes,
        .parameters = reinterpret_cast<const LindleyRow*>(call.parameters.data()),
        .design = call.design.data(),
        .mean = rows(call.mean),
        .slopes = rows(call.slopes),
        .jacobian = rows(call.jacobian)};
    if (const int status = evaluate(&batch, context); status != 0) {
      // The engine finds the sample that failed, and adds its parameters.
      throw ModelError("the model returned the status " + std::to_string(status), {});
    }
  };
}

LindleyProblem problem_from_c(const Prior& prior, const LindleyModel& model,
                              const LindleyNoise& noise) {
  const ResponseShape shape = shape_from_c(model);
  BlackBoxOptions options{.design_bounds = bounds_from_c(model, shape.design_size()),
                          .has_slopes = model.has_slopes != 0,
                          .has_jacobian = model.has_jacobian != 0,
                          .one_at_a_time = model.one_at_a_time != 0,
                          .stack_bytes = model.stack_bytes};
  if (model.precision != 0) options.precision = model.precision;
  return {Problem(prior, with_differences(prior, shape, function_from_c(model), options),
                  noise_from_c(noise, shape.observations)),
          Region::box(options.design_bounds)};
}

}  // namespace
}  // namespace lindley::detail

namespace detail = lindley::detail;

LindleyStatus lindley_prior_create(LindleyPrior** prior) {
  return detail::guarded(__func__,
                         [&] { detail::hand_out("prior", prior, [] { return LindleyPrior{}; }); });
}

LindleyStatus lindley_prior_add(LindleyPrior* prior, const char* name, int marginal, double first,
                                double second) {
  return detail::guarded(__func__, [&] {
    LindleyPrior changed = detail::pointee("prior", prior);
    if (!changed.correlation.empty()) {
      throw lindley::InputError("every parameter must be added before the correlation is set");
    }
    changed.parameters.push_back(
        {name != nullptr ? name : "", detail::marginal_from_c(marginal, first, second)});
    detail::change_prior(*prior, std::move(changed));
  });
}

LindleyStatus lindley_prior_correlate(LindleyPrior* prior, size_t order,
                                      const double* correlation) {
  return detail::guarded(__func__, [&] {
    const auto& parameters = detail::pointee("prior", prior).parameters;
    detail::require_size("correlation", order, parameters.size());
    detail::change_prior(*prior,
                         {parameters, detail::matrix_from_c("correlation", correlation, order)});
  });
}

void lindley_prior_free(LindleyPrior* prior) { delete prior; }

LindleyStatus lindley_problem_create(const LindleyPrior* prior, const LindleyModel* model,
                                     const LindleyNoise* noise, LindleyProblem** problem) {
  return detail::guarded(__func__, [&] {
    detail::hand_out("problem", problem, [&] {
      const auto& [parameters, correlation] = detail::pointee("prior", prior);
      return detail::problem_from_c(lindley::Prior(parameters, correlation),
                                    detail::read_sized("model", model),
                                    detail::read_sized("noise", noise));
    });
  });
}

LindleyStatus lindley_problem_focus(LindleyProblem* problem, size_t count,
                                    const size_t* parameters) {
  return detail::guarded(__func__, [&] {
    lindley::Problem& whole = detail::pointee("problem", problem).problem;
    const auto focus = detail::array_at("parameters", parameters, count);
    whole = whole.focused_on({focus.begin(), focus.end()});
  });
}

void lindley_problem_free(LindleyProblem* problem) { delete problem; }
