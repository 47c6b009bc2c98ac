// A model written as equations, with every name resolved.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "equations/graph.hpp"

namespace lindley::equations {

inline constexpr std::size_t most_states = 100;
inline constexpr std::size_t most_definitions = 500;

struct Equation {
  std::string name;
  std::string text;
  /// Throws an error that says where the equation stands, and that it breaks this rule.
  std::function<void(const std::string& rule)> refuse;
};

struct Source {
  Equation observe;
  std::vector<Equation> definitions{};  ///< in any order
  std::vector<Equation> rates{};        ///< each names a state
  std::vector<Equation> initial{};      ///< other states start at 0
  std::vector<std::string> uncertain{};
  std::map<std::string, double> known{};
};

/// Input 0 of the graph is the time, and input i + 1 is state i.
struct System {
  Graph graph;
  std::size_t parameter_count = 0;
  Id observe = Graph::zero;
  std::vector<Id> rates;
  std::vector<Id> initial;
  bool starts_at_zero = false;       ///< the observation is zero at t = 0, before any dose
  bool waits_for_a_dose = false;     ///< and nothing changes until one comes
  std::set<std::string> used_names;  ///< those that the observation or a state depends on
};

/// Whether the observation depends on this state directly, and so jumps with it.
bool observes(const System& system, std::size_t state);
/// Whether a rate depends on the time directly.
bool changes_with_time(const System& system);

System resolve(const Source& source);

}  // namespace lindley::equations
