// One solution serves all sampling times, through dense output. The slope in a sampling time is the
// observation's derivative along the rates, so it needs no tangent of its own in the solver.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "lindley/error.hpp"
#include "model/ode/steady_state.hpp"
#include "support/require.hpp"

namespace lindley {
namespace {

using namespace detail;

/// Zero without a steady state.
double steady_interval(const OdeSettings& settings) {
  const auto periodic = std::ranges::find(settings.doses, true, &OdeDose::steady_state);
  return periodic == settings.doses.end() ? 0 : periodic->interval;
}

class OdeResponseEvaluator final : public ResponseEvaluator {
 public:
  OdeResponseEvaluator(const Model<OdeEvaluator>& system, const OdeSettings& settings,
                       const StepRules& rules)
      : settings_(settings),
        shape_(system.shape()),
        system_(system.evaluator()),
        stepper_(*system_, shape_, settings, rules),
        interval_(steady_interval(settings)),
        steady_state_(shape_),
        order_(settings.observations),
        state_(shape_.states * (1 + shape_.parameters)),
        observed_(1 + shape_.parameters) {}

  void evaluate(const Call& call) override {
    const std::size_t slopes = 1 + settings_.shared_coordinates;
    std::iota(order_.begin(), order_.end(), 0);
    std::sort(order_.begin(), order_.end(),
              [&](std::size_t a, std::size_t b) { return call.design[a] < call.design[b]; });
    require(call.design[order_.front()] >= 0, "a sampling time", call.design[order_.front()],
            "at least 0");
    stepper_.prepare(call.parameters, whole_steps(call.lanes),
                     std::max(call.design[order_.back()], interval_));

    const Tangents first = call.jacobian.empty() ? Tangents::none : Tangents::parameters;
    solve(call, first, std::nullopt, [&](std::size_t j, ConstRows tangents) {
      copy_rows({observed_.data(), 1}, call.mean.subspan(j), call.lanes);
      if (!tangents.empty())
        copy_rows(tangents, call.jacobian.subspan(j * shape_.parameters), call.lanes);
      const bool is_finite = all_finite({observed_.data(), 1 + tangents.size()}, call.lanes);
      return is_finite && (call.slopes.empty() || time_slope(call, j, call.slopes[j * slopes]));
    });
    for (std::size_t k = 1; k < slopes && !call.slopes.empty(); ++k) {
      solve(call, Tangents::state, k - 1, [&](std::size_t j, ConstRows tangent) {
        call.slopes[j * slopes + k] = tangent[0];
        return all_finite(tangent, call.lanes);
      });
    }
  }

 private:
  using Tangents = OdeEvaluator::Tangents;

  /// Calls `record` with each observation's index and tangents, while `state_` holds its state.
  /// It returns whether what it took is finite. If not, it gets one more try on a clipped state.
  void solve(const Call& call, Tangents tangents, std::optional<std::size_t> varied,
             const auto& record) {
    const Dosing dosing(settings_.doses, call.design.subspan(order_.size()), varied);
    const double end = call.design[order_.back()];
    // Values at rest allow steps too long for their tangents. That matters to a gradient, and to a
    // steady state. Otherwise the tangents only shape the proposal.
    stepper_.start(tangents, varied || interval_ > 0);
    if (interval_ > 0) {
      dosing.list(interval_, true, events_);
      steady_state_.reach(stepper_, events_, interval_, whole_steps(call.lanes));
    }
    dosing.list(end, false, events_);

    const Rows state = Rows(state_).first(stepper_.state().size());
    const Rows observed = Rows(observed_).first(state.size() / shape_.states);
    auto event = events_.begin();
    for (const std::size_t j : order_) {
      const double time = call.design[j];
      for (; event != events_.end() && event->time <= time; ++event) {
        while (stepper_.time() < event->time) stepper_.step(event->time);
        stepper_.apply(*event);
      }
      while (stepper_.time() < time) stepper_.step(event == events_.end() ? end : event->time);
      for (const bool clips : {false, true}) {
        stepper_.state_at(time, state);
        if (clips) stepper_.clip(state);
        system_->observe(tangents, time, state, observed);
        if (record(j, observed.subspan(1))) break;
      }
    }
  }

  /// Returns whether it is finite.
  bool time_slope(const Call& call, std::size_t j, Row& slope) {
    const double time = call.design[j];
    const Rows moving = Rows(state_).first(2 * shape_.states);
    stepper_.velocity(time, moving, moving.subspan(shape_.states));
    system_->observe(Tangents::time, time, moving, Rows(observed_).first(2));
    slope = observed_[1];
    return all_finite({&slope, 1}, call.lanes);
  }

  const OdeSettings& settings_;
  OdeShape shape_;
  std::unique_ptr<OdeEvaluator> system_;
  Stepper stepper_;
  double interval_;
  SteadyState steady_state_;
  std::vector<std::size_t> order_;
  std::vector<DoseEvent> events_;
  RowBuffer state_;
  RowBuffer observed_;
};

class OdeResponse final : public Model<ResponseEvaluator> {
 public:
  OdeResponse(OdeSystem system, OdeSettings settings, StepRules rules)
      : system_(std::move(system)), settings_(std::move(settings)), rules_(rules) {
    if (steady_interval(settings_) > 0) rules_.scanned_times = 0;  // its rates ignore the time
  }

  [[nodiscard]] ResponseShape shape() const override {
    return {system_->shape().parameters, settings_.observations, 1, settings_.shared_coordinates};
  }
  [[nodiscard]] std::unique_ptr<ResponseEvaluator> evaluator() const override {
    return std::make_unique<OdeResponseEvaluator>(*system_, settings_, rules_);
  }
  [[nodiscard]] double cost() const override { return 10 * system_->cost(); }
  [[nodiscard]] Response solved_to(const Accuracy& accuracy) const override {
    require(accuracy.refinement >= 0, "the refinement", accuracy.refinement, "at least 0");
    if (accuracy.refinement > most_refinement) return nullptr;
    return std::make_shared<OdeResponse>(system_, settings_, StepRules(settings_, accuracy));
  }

 private:
  OdeSystem system_;
  OdeSettings settings_;
  StepRules rules_;
};

void check_dose(const OdeDose& dose, const std::string& name, std::size_t states,
                std::size_t shared) {
  const auto check_number = [&](const OdeDose::Number& number, const std::string& what) {
    if (!number.shared_coordinate) return require_positive(name + what, number.value);
    require(*number.shared_coordinate < shared, name + what + ".shared_coordinate",
            static_cast<double>(*number.shared_coordinate), "below " + std::to_string(shared));
  };
  require(dose.state < states, name + ".state", static_cast<double>(dose.state),
          "below " + std::to_string(states));
  check_number(dose.amount, ".amount");
  require(dose.time >= 0 && std::isfinite(dose.time), name + ".time", dose.time,
          "finite and at least 0");
  if (dose.duration) check_number(*dose.duration, ".duration");
  if (dose.rate) require_positive(name + ".rate", *dose.rate);
  if (dose.duration && dose.rate)
    throw InputError(name + " may have a duration or a rate, not both");
  if (dose.additional > 0 || dose.steady_state || dose.interval != 0)
    require_positive(name + ".interval", dose.interval);
}

}  // namespace

Response ode_response(OdeSystem system, OdeSettings settings) {
  if (!system) throw InputError("the system is a null pointer");
  const std::size_t states = system->shape().states;
  require(states > 0, "the number of states", 0, "at least 1");
  require(settings.tolerance >= least_tolerance && settings.tolerance <= 1e-2,
          "the solver's tolerance", settings.tolerance, "from 1e-13 to 0.01");
  require(settings.floor > 0 && settings.floor <= 1, "the solver's floor", settings.floor,
          "above 0 and at most 1");
  double interval = 0;
  for (std::size_t i = 0; i < settings.doses.size(); ++i) {
    const OdeDose& dose = settings.doses[i];
    check_dose(dose, element("doses", i), states, settings.shared_coordinates);
    if (!dose.steady_state) continue;
    require(interval == 0 || dose.interval == interval, element("doses", i) + ".interval",
            dose.interval, "that of the other steady-state doses, " + text(interval));
    interval = dose.interval;
  }
  // A looser solver could not tell a steady state from a slow drift.
  if (interval > 0) settings.tolerance = std::min(settings.tolerance, 1e-6);
  require_design("stops", settings.stops, settings.stops.size());
  std::ranges::sort(settings.stops);

  // A run verifies what it takes from `solved_to`. Nothing does so for this one, so it always
  // scans.
  StepRules rules(settings, {});
  rules.scanned_times = first_scan;
  return std::make_shared<OdeResponse>(std::move(system), std::move(settings), rules);
}

}  // namespace lindley
