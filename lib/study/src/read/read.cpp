#include "read/read.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "read/doubts.hpp"
#include "read/readers.hpp"

namespace lindley::study_impl {
namespace {

std::string text_or_empty(const Entry& table, std::string_view key) {
  const Entry* entry = table.find(key);
  return entry != nullptr ? entry->as_text() : "";
}

double squared(const Entry& sd) {
  const double variance = sd.as_non_negative() * sd.number;
  if (!std::isfinite(variance)) sd.refuse("is too large");
  return variance;
}

double read_variance(const Entry& table, std::string_view sd_key, std::string_view variance_key) {
  const Entry* given = table.find_one({sd_key, variance_key});
  if (given == nullptr) return 0;
  return given->key == sd_key ? squared(*given) : given->as_non_negative();
}

Noise read_error(const Entry& table) {
  table.allow_only({"additive_sd", "additive_variance", "proportional_sd", "proportional_variance",
                    "log_sd", "lloq"});
  std::optional<double> lloq;
  if (const Entry* limit = table.find("lloq")) lloq = limit->as_positive();
  if (const Entry* log_sd = table.find("log_sd")) {
    if (table.children.size() > (lloq ? 2 : 1)) {
      log_sd->refuse("cannot be combined with another kind of error");
    }
    if (squared(*log_sd) == 0) log_sd->refuse("must be positive");
    return LogNormalNoise{squared(*log_sd), lloq};
  }
  const MixedNoise noise{read_variance(table, "additive_sd", "additive_variance"),
                         read_variance(table, "proportional_sd", "proportional_variance"), lloq};
  if (noise.additive_variance + noise.proportional_variance == 0) {
    table.refuse("needs a positive additive_sd, proportional_sd or log_sd");
  }
  return noise;
}

void read_model(const Entry& document, Protocol& study) {
  const Entry& table = document.at("model");
  const Words built_in{"compartments", "absorption"};
  table.allow_only(
      {"compartments", "absorption", "observe", "define", "rates", "initial", "tolerance"});
  const bool has_equations = table.at_one({"compartments", "observe"}).key == "observe";
  for (const Entry& entry : table.children) {
    if (is_among(built_in, entry.key) != has_equations) continue;
    entry.refuse(has_equations ? "belongs to a built-in model, but observe is given"
                               : "belongs to a model of equations, but compartments is given");
  }
  (has_equations ? read_equations : read_pk_model)(document, study);
}

std::vector<std::size_t> read_focus(const Entry& goal, const Parameters& parameters) {
  goal.allow_only({"focus"});
  const Entry* list = goal.find("focus");
  if (list == nullptr) return {};
  if (list->as_list().empty()) list->refuse("must name at least one parameter");
  std::vector<std::size_t> focus;
  for (const Entry& name : list->children) {
    const std::size_t position = position_of(name, parameters.uncertain);
    if (std::ranges::count(focus, position) > 0) name.refuse("is named twice");
    focus.push_back(position);
  }
  return focus;
}

Units read_units(const Entry& table) {
  table.allow_only({"time", "amount", "concentration"});
  return {text_or_empty(table, "time"), text_or_empty(table, "amount"),
          text_or_empty(table, "concentration")};
}

}  // namespace

Protocol read_study(const Entry& document, Use use) {
  // The version comes first, since another one may have other keys.
  if (const Entry* format = document.find("format");
      format != nullptr && format->as_number() != 1) {
    format->refuse("this version reads only format 1");
  }
  document.allow_only({"format", "title", "model", "parameters", "correlation", "dose", "error",
                       "design", "goal", "method", "units"});

  Protocol study;
  study.title = text_or_empty(document, "title");
  study.parameters = read_parameters(document);
  study.noise = read_error(document.at("error"));
  read_model(document, study);
  if (const Entry* goal = document.find("goal")) study.focus = read_focus(*goal, study.parameters);
  study.design = read_design(document.at("design"), study, use);
  if (const Entry* method = document.find("method")) study.settings = read_method(*method);
  if (const Entry* units = document.find("units")) study.units = read_units(*units);
  study.doubts = doubts_about(document, study, use);
  return study;
}

Protocol read_study(const std::string& path, Use use, std::span<const Override> overrides) {
  return read_study(changed(read_document(path), overrides), use);
}

}  // namespace lindley::study_impl
