#include "equations/compile.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "equations/time_terms.hpp"
#include "lindley/adapt/evaluator.hpp"
#include "lindley/error.hpp"

namespace lindley::equations {
namespace {

using Ids = std::vector<Id>;

Ids joined(Ids first, const Ids& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

template <std::size_t Count>
std::vector<Machine> machines_for(const std::array<Tape, Count>& tapes) {
  return std::vector<Machine>(tapes.begin(), tapes.end());
}

template <class Seam, class Evaluator>
auto make_model(typename Seam::Shape shape, const auto& record_tapes) try {
  return model_with_evaluator<Seam, Evaluator>(shape, record_tapes());
} catch (const std::length_error&) {
  throw InputError("with their derivatives, the equations have more than " +
                   std::to_string(Graph::most_nodes) + " operations");
}

bool is_finite(const Row& row, std::size_t lanes) {
  return std::all_of(row.lanes.begin(), row.lanes.begin() + lanes,
                     [](double x) { return std::isfinite(x); });
}

/// A tape for each choice of outputs: the mean, then any of these in turn.
enum Extra : std::size_t { slope = 1, jacobian = 2, hessian = 4 };
using FormulaTapes = std::array<Tape, 8>;
constexpr std::size_t most_parameters_for_hessian = 4;

class FormulaEvaluator final : public ResponseEvaluator {
 public:
  FormulaEvaluator(const Shape& shape, const FormulaTapes& tapes)
      : shape_(shape), machines_(machines_for(tapes)) {}

  [[nodiscard]] bool has_hessian() const override {
    return shape_.parameters <= most_parameters_for_hessian;
  }

  void evaluate(const Call& call) override {
    const auto bit_if = [](Rows rows, std::size_t bit) { return rows.empty() ? 0 : bit; };
    Machine& machine = machines_[bit_if(call.slopes, slope) | bit_if(call.jacobian, jacobian) |
                                 bit_if(call.hessian, hessian)];
    machine.prepare(call.parameters, call.lanes);
    const std::array groups{call.mean, call.slopes, call.jacobian, call.hessian};
    std::array<std::size_t, 4> widths{};
    for (std::size_t g = 0; g < groups.size(); ++g)
      widths[g] = groups[g].size() / shape_.observations;

    for (std::size_t j = 0; j < shape_.observations; ++j) {
      const auto place = [&](std::size_t k) -> Row& {
        std::size_t g = 0;
        while (k >= widths[g]) k -= widths[g++];
        return groups[g][j * widths[g] + k];
      };
      machine.run(call.design[j], {}, place);
      // A root of t is infinitely steep at zero, where a search may well stand: a placebo dose.
      if (call.design[j] == 0 && !call.slopes.empty() && !is_finite(call.slopes[j], call.lanes)) {
        machine.run(1e-30, {}, place);
      }
    }
  }

 private:
  Shape shape_;
  std::vector<Machine> machines_;
};

FormulaTapes record_formula(System& system) {
  Graph& graph = system.graph;
  const auto along = [&graph](const Ids& outputs, Id leaf) {
    return graph.differentiate(outputs, {{leaf, Graph::one}});
  };
  const Ids mean{system.observe};
  const Ids in_time = along(mean, graph.input(0));
  Ids first;
  Ids second;
  for (std::size_t p = 0; p < system.parameter_count; ++p) {
    first = joined(first, along(mean, graph.parameter(p)));
    if (system.parameter_count <= most_parameters_for_hessian)
      second = joined(second, along(first, graph.parameter(p)));
  }
  FormulaTapes tapes;
  for (std::size_t extras = 0; extras < tapes.size(); ++extras) {
    Ids outputs = (extras & slope) != 0 ? joined(mean, in_time) : mean;
    if ((extras & jacobian) != 0) outputs = joined(outputs, first);
    if ((extras & hessian) != 0) outputs = joined(outputs, second);
    tapes[extras] = Tape(graph, outputs);
  }
  return tapes;
}

using Tangents = OdeEvaluator::Tangents;
enum Part : std::size_t { initial_part, rates_part, observe_part };
constexpr std::size_t tangent_kinds = 4;

struct OdeTapes {
  std::array<Tape, 3 * tangent_kinds> parts;
  TimeTerms time_terms;
};

constexpr std::size_t tape_index(Part part, Tangents tangents) {
  return part * tangent_kinds + static_cast<std::size_t>(tangents);
}

class TapeOde final : public OdeEvaluator {
 public:
  TapeOde(const Shape& /*shape*/, const OdeTapes& tapes)
      : machines_(machines_for(tapes.parts)), watch_(tapes.time_terms) {}

  void prepare(ConstRows parameters, std::size_t lanes) override {
    for (Machine& machine : machines_) machine.prepare(parameters, lanes);
    watch_.prepare(parameters, lanes);
  }
  void initial(Tangents tangents, Rows state) override {
    run(initial_part, tangents, 0, {}, state);
  }
  void rates(Tangents tangents, double time, ConstRows state, Rows rates) override {
    run(rates_part, tangents, time, state, rates);
  }
  void observe(Tangents tangents, double time, ConstRows state, Rows observation) override {
    run(observe_part, tangents, time, state, observation);
  }
  std::optional<double> safe_reach(double from, double to) override {
    return watch_.safe_reach(from, to);
  }

 private:
  void run(Part part, Tangents tangents, double time, ConstRows state, Rows out) {
    machines_[tape_index(part, tangents)].run(time, state,
                                              [out](std::size_t k) -> Row& { return out[k]; });
  }

  std::vector<Machine> machines_;
  TimeTermWatch watch_;
};

/// The values, then a block for each tangent.
Ids with_tangents(System& system, const Ids& values, Tangents tangents) {
  Graph& graph = system.graph;
  const std::size_t states = system.rates.size();
  const std::size_t count = tangents == Tangents::parameters ? system.parameter_count : 1;
  Ids outputs = values;
  for (std::size_t k = 0; k < count && tangents != Tangents::none; ++k) {
    std::map<Id, Id> direction;
    for (std::size_t i = 0; i < states; ++i)
      direction[graph.input(1 + i)] = graph.input(1 + (k + 1) * states + i);
    if (tangents == Tangents::parameters) direction[graph.parameter(k)] = Graph::one;
    if (tangents == Tangents::time) direction[graph.input(0)] = Graph::one;
    outputs = joined(std::move(outputs), graph.differentiate(values, direction));
  }
  return outputs;
}

OdeTapes record_ode(System& system) {
  OdeTapes tapes;
  for (const auto& [part, values] :
       {std::pair(initial_part, system.initial), std::pair(rates_part, system.rates),
        std::pair(observe_part, Ids{system.observe})}) {
    for (const Tangents tangents :
         {Tangents::none, Tangents::parameters, Tangents::state, Tangents::time}) {
      const Ids outputs = with_tangents(system, values, tangents);
      tapes.parts[tape_index(part, tangents)] = Tape(system.graph, outputs);
    }
  }
  tapes.time_terms = TimeTerms(system);
  return tapes;
}

}  // namespace

Response compile_formula(System system, std::size_t observations) {
  return make_model<ResponseEvaluator, FormulaEvaluator>({system.parameter_count, observations},
                                                         [&] { return record_formula(system); });
}

OdeSystem compile_ode(System system) {
  return make_model<OdeEvaluator, TapeOde>({system.parameter_count, system.rates.size()},
                                           [&] { return record_ode(system); });
}

}  // namespace lindley::equations
