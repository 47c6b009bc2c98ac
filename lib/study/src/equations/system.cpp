#include "equations/system.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "equations/parse.hpp"
#include "text/spelling.hpp"

namespace lindley::equations {
namespace {

[[noreturn]] void refuse(const Equation& equation, const std::string& rule) {
  equation.refuse(rule);
  throw std::logic_error("refuse returned");
}

/// Shows the text around `position`, with a mark under it.
[[noreturn]] void refuse_at(const Equation& equation, std::size_t position,
                            const std::string& rule) {
  constexpr std::size_t context = 36;
  const std::size_t first = position - std::min(position, context);
  std::string shown = equation.text.substr(first, 2 * context);
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, ' ');
  refuse(equation, "at character " + std::to_string(position + 1) + ", " + rule + "\n    " + shown +
                       "\n    " + std::string(position - first, ' ') + "^");
}

class Resolver {
 public:
  explicit Resolver(const Source& source) : source_(source) {
    Graph& graph = system_.graph;
    system_.parameter_count = source.uncertain.size();
    for (std::size_t i = 0; i < source.uncertain.size(); ++i)
      values_[source.uncertain[i]] = graph.parameter(i);
    for (const auto& [name, value] : source.known) values_[name] = graph.constant(value);
    values_["t"] = graph.input(0);
    for (std::size_t i = 0; i < source.rates.size(); ++i) {
      require_free(source.rates[i]);
      values_[source.rates[i].name] = graph.input(i + 1);
    }
    for (const Equation& definition : source.definitions) {
      require_free(definition);
      definitions_[definition.name] = &definition;
    }
  }

  System run() && {
    system_.observe = build(source_.observe);
    for (const Equation& rate : source_.rates) system_.rates.push_back(build(rate));
    system_.initial.resize(source_.rates.size(), Graph::zero);
    for (const Equation& initial : source_.initial) set_initial(initial);
    note_start();

    // A definition that nothing uses must still be right.
    const std::set<std::string> used = system_.used_names;
    for (const Equation& definition : source_.definitions) build(definition);
    system_.used_names = used;
    return std::move(system_);
  }

 private:
  void require_free(const Equation& equation) const {
    if (!is_name(equation.name))
      refuse(equation, "a name is letters, digits and _, and starts with no digit");
    if (!values_.contains(equation.name)) return;
    refuse(equation, equation.name + " is already " +
                         (equation.name == "t" ? "the time" : "a parameter or a state"));
  }

  void set_initial(const Equation& initial) {
    std::vector<std::string_view> states;
    for (const Equation& rate : source_.rates) states.emplace_back(rate.name);
    const auto state = std::find(states.begin(), states.end(), initial.name);
    if (state == states.end()) {
      refuse(initial, "there is no state " + initial.name + "; " +
                          study_impl::suggestion(initial.name, states));
    }
    const Id value = build(initial);
    if (system_.graph[value].varies)
      refuse(initial, "may depend on the parameters, but not on t or a state");
    system_.initial[static_cast<std::size_t>(state - states.begin())] = value;
  }

  void note_start() {
    Graph graph = system_.graph;
    std::map<Id, Id> start;
    for (std::size_t i = 0; i < system_.initial.size(); ++i)
      start[graph.input(i + 1)] = system_.initial[i];
    std::vector<Id> outputs = system_.rates;
    outputs.push_back(system_.observe);
    outputs = graph.substitute(outputs, start);
    system_.waits_for_a_dose =
        std::all_of(outputs.begin(), outputs.end(), [](Id id) { return id == Graph::zero; });
    system_.starts_at_zero =
        graph.substitute(outputs, {{graph.input(0), Graph::zero}}).back() == Graph::zero;
  }

  Id build(const Equation& equation) try {
    Graph& graph = system_.graph;
    std::vector<Id> stack;
    const auto pop = [&stack] {
      const Id top = stack.back();
      stack.pop_back();
      return top;
    };
    for (const Term& term : parse(equation.text)) {
      if (term.kind == Term::Kind::number) {
        stack.push_back(graph.constant(term.number));
      } else if (term.kind == Term::Kind::name) {
        stack.push_back(look_up(term, equation));
      } else {
        const Id b =
            term.kind == Term::Kind::division || operand_count(term.op) == 2 ? pop() : Graph::zero;
        const Id a = pop();
        stack.push_back(term.kind == Term::Kind::division ? graph.divide(a, b)
                                                          : graph.make(term.op, a, b));
      }
    }
    if (!std::isfinite(graph[stack.back()].value))
      refuse(equation, "its value is not a finite number");
    return stack.back();
  } catch (const SyntaxError& error) {
    refuse_at(equation, error.position, error.what());
  }

  Id look_up(const Term& term, const Equation& user) {
    system_.used_names.insert(term.name);
    if (const auto known = values_.find(term.name); known != values_.end()) return known->second;
    const auto definition = definitions_.find(term.name);
    if (definition == definitions_.end()) {
      std::set<std::string_view> names;
      for (const auto& entry : values_) names.insert(entry.first);
      for (const auto& entry : definitions_) names.insert(entry.first);
      refuse_at(user, term.position,
                "nothing is called " + term.name + "; " +
                    study_impl::suggestion(term.name, std::vector(names.begin(), names.end())));
    }
    if (const auto open = std::find(open_.begin(), open_.end(), term.name); open != open_.end()) {
      std::string cycle;
      for (auto name = open; name != open_.end(); ++name) cycle += *name + " -> ";
      refuse_at(user, term.position, "the definitions go round in a cycle: " + cycle + term.name);
    }
    open_.push_back(term.name);
    const Id value = build(*definition->second);
    open_.pop_back();
    return values_[term.name] = value;
  }

  const Source& source_;
  System system_;
  std::map<std::string, Id> values_;
  std::map<std::string, const Equation*> definitions_;
  std::vector<std::string> open_;  ///< the definitions being built, outermost first
};

}  // namespace

bool observes(const System& system, std::size_t state) {
  return system.graph.reads_input({&system.observe, 1}, state + 1);
}

bool changes_with_time(const System& system) { return system.graph.reads_input(system.rates, 0); }

System resolve(const Source& source) try {
  return Resolver(source).run();
} catch (const std::length_error&) {
  refuse(source.observe,
         "the equations have more than " + std::to_string(Graph::most_nodes) + " operations");
}

}  // namespace lindley::equations
