#include "subjects/studies.hpp"

#include <stdexcept>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/ranks.hpp"

namespace lindley::perf {
namespace {

using Changes = std::vector<study::Change>;

Subject read_subject(const std::string& file, const Changes& changes) {
  const study::Study study = study::Study::from_file(study_path(file)).with(changes);
  return {study, study.problem().shared_by(app::Ranks::team()), study.design()};
}

Changes as_formula(const std::string& formula) {
  return {{"model", fmt::format("{{observe = '{}'}}", formula)}, {"dose", ""}};
}

Changes as_bumps(std::size_t count) {
  const double spacing = 15.0 / static_cast<double>(count);
  std::vector<std::string> terms;
  std::vector<std::string> priors;
  for (std::size_t k = 0; k < count; ++k) {
    terms.push_back(fmt::format("a{} * exp(-((t - {}) / {})^2)", k,
                                (static_cast<double>(k) + 0.5) * spacing, spacing));
    priors.push_back(fmt::format("a{} = {{median = 5, omega2 = 0.05}}", k));
  }
  Changes changes = as_formula(fmt::format("{}", fmt::join(terms, " + ")));
  changes.push_back({"parameters", fmt::format("{{{}}}", fmt::join(priors, ", "))});
  return changes;
}

/// Empty for a study that has a file of its own.
Changes changes_to_ryan(const std::string& name, std::size_t parameters) {
  if (name == "bumps") return as_bumps(parameters);
  if (name == "formula")
    return as_formula("400 * ka / (V * (ka - ke)) * (exp(-ke * t) - exp(-ka * t))");
  if (name != "ODE") return {};
  return {{"model", "{observe = 'x / V', rates = {g = '-ka * g', x = 'ka * g - ke * x'}}"},
          {"dose.cmt", "g"}};
}

}  // namespace

std::string study_path(const std::string& name) { return LINDLEY_STUDIES "/" + name + ".toml"; }

Subject load(const std::string& name, std::size_t observations, std::size_t parameters) {
  Changes changes = changes_to_ryan(name, parameters);
  const std::string file = changes.empty() ? name : "ryan";
  if (observations > 0) {
    std::vector<double> times;
    for (std::size_t i = 1; i <= observations; ++i) times.push_back(15.0 * i / observations);
    changes.push_back({"design.times", fmt::format("[{}]", fmt::join(times, ","))});
  }
  return read_subject(file, changes);
}

Subject single_observation(const std::string& formula, const std::string& parameters,
                           double noise_sd) {
  Changes changes = as_formula(formula);
  changes.insert(changes.end(), {{"parameters", parameters},
                                 {"error", fmt::format("{{additive_sd = {}}}", noise_sd)},
                                 {"design.times", "[1]"}});
  return read_subject("ryan", changes);
}

Method method_named(const std::string& name) {
  const std::string nested = "nested M=";
  if (name.starts_with(nested)) return Method::nested(std::stoull(name.substr(nested.size())));
  if (name == "goda2022") return Method::goda2022();
  if (name == "default") return {};
  throw std::invalid_argument("there is no method called " + name);
}

}  // namespace lindley::perf
