#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"
#include "read/readers.hpp"

namespace lindley::study_impl {
namespace {

double read_log_sd(const Entry& spread) {
  const double value = spread.as_positive();
  if (spread.key == "omega") return value;
  if (spread.key == "omega2") return std::sqrt(value);
  return std::sqrt(std::log1p(std::pow(value / 100, 2)));
}

Marginal read_marginal(const Entry& table) {
  table.allow_only({"median", "omega", "omega2", "cv", "mean", "sd", "min", "max"});
  const Entry& first = table.at_one({"median", "mean", "min"});
  const auto keep_to = [&](const Words& keys, const std::string& form) {
    for (const Entry& entry : table.children) {
      if (!is_among(keys, entry.key)) entry.refuse("does not belong to " + form);
    }
  };

  if (first.key == "median") {
    keep_to({"median", "omega", "omega2", "cv"},
            "a log-normal prior (median; omega, omega2 or cv)");
    return LogNormal{first.as_positive(), read_log_sd(table.at_one({"omega", "omega2", "cv"}))};
  }
  if (first.key == "mean") {
    keep_to({"mean", "sd"}, "a normal prior (mean, sd)");
    return Normal{first.as_number(), table.at("sd").as_positive()};
  }
  keep_to({"min", "max"}, "a uniform prior (min, max)");
  const Uniform uniform{first.as_number(), table.at("max").as_number()};
  if (uniform.max <= uniform.min) table.at("max").refuse("must be above min");
  return uniform;
}

Matrix read_correlations(const Entry& list, const std::vector<Parameter>& uncertain) {
  Matrix correlation(uncertain.size(), std::vector<double>(uncertain.size()));
  for (std::size_t i = 0; i < uncertain.size(); ++i) correlation[i][i] = 1;

  std::set<std::pair<std::size_t, std::size_t>> given;
  for (const Entry& table : list.as_list()) {
    table.allow_only({"between", "rho"});
    const Entry& between = table.at("between");
    if (between.as_list().size() != 2) between.refuse("must name two parameters");
    const std::size_t i = position_of(between.children[0], uncertain);
    const std::size_t j = position_of(between.children[1], uncertain);
    if (i == j) between.refuse("must name two different parameters");
    if (!given.insert(std::minmax(i, j)).second) between.refuse("this pair is given twice");

    const Entry& rho = table.at("rho");
    if (std::abs(rho.as_number()) >= 1) rho.refuse("must lie strictly between -1 and 1");
    correlation[i][j] = correlation[j][i] = rho.number;
  }

  try {  // with marginals that cannot be at fault
    const Prior trial(std::vector<Parameter>(uncertain.size(), {"x", Normal{}}), correlation);
  } catch (const InputError&) {
    list.refuse("these contradict each other: the correlation matrix must be positive definite");
  }
  return correlation;
}

}  // namespace

std::size_t position_of(const Entry& name, const std::vector<Parameter>& uncertain) {
  Words names;
  for (const Parameter& parameter : uncertain) names.emplace_back(parameter.name);
  const auto found = std::ranges::find(names, name.as_text());
  if (found == names.end()) {
    name.refuse("must name an uncertain parameter; " + suggestion(name.text, names));
  }
  return static_cast<std::size_t>(found - names.begin());
}

Parameters read_parameters(const Entry& document) {
  const Entry& table = document.at("parameters");
  if (table.kind != Entry::Kind::table) table.refuse("must be a table");

  Parameters parameters;
  for (const Entry& entry : table.children) {
    if (entry.kind == Entry::Kind::table) {
      parameters.uncertain.push_back({entry.key, read_marginal(entry)});
    } else {
      parameters.known.push_back({entry.key, entry.as_number()});
    }
  }
  if (table.children.size() > most_parameters ||
      parameters.uncertain.size() > most_uncertain_parameters) {
    table.refuse(fmt::format("must hold at most {} uncertain parameters, and {} in all",
                             most_uncertain_parameters, most_parameters));
  }
  if (parameters.uncertain.empty()) {
    table.refuse("needs an uncertain parameter, such as V = { median = 20, omega = 0.3 }");
  }
  if (const Entry* list = document.find("correlation")) {
    parameters.correlation = read_correlations(*list, parameters.uncertain);
  }
  return parameters;
}

}  // namespace lindley::study_impl
