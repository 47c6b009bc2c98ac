#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "read/readers.hpp"

namespace lindley::study_impl {
namespace {

/// A bare number is an expression too.
equations::Equation equation_of(const Entry& entry) {
  return {
      entry.key,
      entry.kind == Entry::Kind::number ? fmt::format("{}", entry.as_number()) : entry.as_text(),
      [&entry](const std::string& rule) { entry.refuse(rule); }};
}

std::vector<equations::Equation> equations_of(const Entry* table, std::size_t most) {
  std::vector<equations::Equation> list;
  if (table == nullptr) return list;
  if (table->kind != Entry::Kind::table) table->refuse("must be a table of equations");
  if (table->children.size() > most)
    table->refuse(fmt::format("must hold at most {} equations", most));
  for (const Entry& entry : table->children) list.push_back(equation_of(entry));
  return list;
}

equations::Source read_source(const Entry& table, const Parameters& parameters) {
  equations::Source source{
      .observe = equation_of(table.at("observe")),
      .definitions = equations_of(table.find("define"), equations::most_definitions),
      .rates = equations_of(table.find("rates"), equations::most_states),
      .initial = equations_of(table.find("initial"), equations::most_states)};
  for (const Parameter& parameter : parameters.uncertain)
    source.uncertain.push_back(parameter.name);
  for (const auto& [name, value] : parameters.known) source.known[name] = value;
  return source;
}

std::vector<std::string> lines_of(const equations::Source& source) {
  std::vector<std::string> lines{"observe " + source.observe.text};
  for (const auto& line : source.definitions) lines.push_back(line.name + " = " + line.text);
  for (const auto& line : source.rates) lines.push_back("d " + line.name + " / dt = " + line.text);
  for (const auto& line : source.initial) lines.push_back(line.name + "(0) = " + line.text);
  return lines;
}

/// By name, or as in NONMEM by number from 1. With one state there is no choice to make.
std::size_t dosed_state(const Entry& dose, const std::vector<std::string>& states) {
  const Words names(states.begin(), states.end());
  if (states.empty())
    dose.refuse("has no state to go into: without [model.rates], write the dose into the formula");
  const Entry* cmt = dose.find("cmt");
  if (cmt == nullptr && states.size() > 1)
    dose.refuse("needs cmt, one of " + alternatives(names, "\""));
  if (cmt == nullptr) return 0;
  if (cmt->kind == Entry::Kind::number) return cmt->as_count(1, states.size()) - 1;
  const auto found = std::ranges::find(states, cmt->as_text());
  if (found == states.end())
    cmt->refuse("there is no such state in [model.rates]; " + suggestion(cmt->text, names));
  return static_cast<std::size_t>(found - states.begin());
}

void route_doses(const Entry& document, EquationModel& model, Protocol& study) {
  double steady_interval = 0;
  for (const Entry& table : read_doses(document, study)) {
    pk::Dose& dose = study.doses[model.dosed_states.size()];
    const std::size_t state = model.dosed_states.emplace_back(dosed_state(table, model.states));
    dose.into = equations::observes(model.system, state) ? pk::Compartment::central
                                                         : pk::Compartment::depot;
    if (dose.time < 0) table.at("time").refuse("must not be negative: equations start at time 0");
    if (dose.steady_state && steady_interval != 0 && dose.interval != steady_interval) {
      table.at("ii").refuse(
          fmt::format("must be {}, as for the other doses at steady state", steady_interval));
    }
    if (dose.steady_state && equations::changes_with_time(model.system)) {
      table.at("ss").refuse(
          "needs rates that do not depend on t; give enough doses with addl instead");
    }
    if (dose.steady_state) steady_interval = dose.interval;
  }
  if (study.doses.empty() && !model.states.empty() && model.system.waits_for_a_dose) {
    document.refuse("needs a [[dose]] or a value in [model.initial], or else nothing ever happens");
  }
}

}  // namespace

void read_equations(const Entry& document, Protocol& study) {
  const Entry& table = document.at("model");
  const Entry& parameters = document.at("parameters");
  if (const Entry* time = parameters.find("t"))
    time->refuse("t is the time, and cannot name a parameter");

  const equations::Source source = read_source(table, study.parameters);
  EquationModel model{equations::resolve(source), lines_of(source), {}, {}, {}};
  for (const Entry& parameter : parameters.children) {
    if (!model.system.used_names.contains(parameter.key))
      parameter.refuse("is not used by the equations");
  }
  for (const auto& rate : source.rates) {
    model.states.push_back(rate.name);
    model.state_places.push_back(
        fmt::format("{} ({})", rate.name, table.at("rates").at(rate.name).place));
  }
  if (const Entry* tolerance = table.find("tolerance")) {
    if (model.states.empty())
      tolerance->refuse("is that of the ODE solver, but there are no [model.rates]");
    model.tolerance = tolerance->as_number();
    if (model.tolerance < 1e-13 || model.tolerance > 1e-2)
      tolerance->refuse("must be from 1e-13 to 0.01");
  }
  route_doses(document, model, study);
  study.model = std::move(model);
}

}  // namespace lindley::study_impl
