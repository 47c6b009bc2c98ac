#include "output/json.hpp"

#include <variant>

#include "lindley/version.hpp"
#include "protocol/method_words.hpp"
#include "protocol/problem.hpp"

namespace lindley::study_impl {
namespace {

const char* name_of(Warning::Kind kind) {
  switch (kind) {
    case Warning::Kind::biased:
      return "biased";
    case Warning::Kind::slow_decay:
      return "slow_decay";
    case Warning::Kind::poor_weights:
      return "poor_weights";
    case Warning::Kind::few_samples:
      return "few_samples";
    case Warning::Kind::tolerance_missed:
      return "tolerance_missed";
    case Warning::Kind::not_converged:
      return "not_converged";
    case Warning::Kind::idle_cores:
      return "idle_cores";
  }
  return "unknown";
}

const char* name_of(StopReason reason) {
  switch (reason) {
    case StopReason::converged:
      return "converged";
    case StopReason::iterations:
      return "iterations";
    case StopReason::inner_samples:
      return "max_inner_samples";
    case StopReason::time:
      return "max_seconds";
    case StopReason::callback:
      return "interrupted";
  }
  return "unknown";
}

Json method_settings(const Method& method, const std::string& preset = "") {
  Json json;
  if (!preset.empty()) json["preset"] = preset;
  json["estimator"] = word_for(method.estimator, estimator_words);
  json["form"] = word_for(method.form, form_words);
  json["sampling"] = word_for(method.sampling, sampling_words);
  put_if_set(json, "inner_samples", method.inner_samples);
  if (method.estimator == Estimator::multilevel) {
    json["coupling"] = word_for(method.coupling, coupling_words);
    put_if_set(json, "tau", method.level_decay);
    put_if_set(json, "w0", method.base_share);
  }
  json["proposal"] = word_for(method.proposal.index(), proposal_words);
  if (const auto* robust = std::get_if<RobustProposal>(&method.proposal)) {
    put_if_set(json, "scoring_steps", robust->scoring_steps);
    put_if_set(json, "degrees_of_freedom", robust->degrees_of_freedom);
    put_if_set(json, "prior_share", robust->prior_share);
  }
  return json;
}

Json search_settings(const Protocol& study, const OptimizeOptions& options) {
  Json json = method_settings(options.method, study.settings.preset);
  if (const auto* ascent = std::get_if<Ascent>(&options.search)) {
    json["outer_samples"] = ascent->outer_samples;
    json["rule"] = study.settings.rule;
    json["learning_rate"] = ascent->schedule.rate;
    json["learning_rate_decay"] = ascent->schedule.decay;
    json["average"] = ascent->average;
    json["stop_in_noise"] = ascent->stop_in_noise;
  } else {
    const auto& global = std::get<GlobalSearch>(options.search);
    json["starts"] = global.starts;
    json["exchange"] = global.exchange;
  }
  json["iterations"] = options.limits.iterations;
  put_if_set(json, "max_inner_samples", options.limits.inner_samples);
  put_if_set(json, "max_seconds", options.limits.seconds);
  return json;
}

Json described(std::span<const double> design, const Protocol& study) {
  Json json{{"times", times_in(design, study)}};
  for (std::size_t i = 0; i < study.dose_variables.size(); ++i) {
    const DoseVariable& variable = study.dose_variables[i];
    json["dose_variables"].push_back({{"dose", variable.dose + 1},
                                      {"key", variable.key},
                                      {"value", dosing_in(design, study)[i]}});
  }
  return json;
}

Json rated(const RatedDesign& design, const Protocol& study) {
  Json json = described(design.design, study);
  json["eig"] = design.eig;
  json["eig_se"] = design.eig_se;
  return json;
}

void add_gradient(Json& json, const char* key, std::span<const double> values,
                  const Protocol& study) {
  json[key] = times_in(values, study);
  for (std::size_t i = 0; i < study.dose_variables.size(); ++i) {
    json["dose_variables"][i][key] = dosing_in(values, study)[i];
  }
}

void add_precision(Json& json, std::span<const PosteriorCv> cvs, const Protocol& study) {
  for (std::size_t k = 0; k < cvs.size(); ++k) {
    const Parameter& parameter = study.parameters.uncertain[k];
    json["precision"].push_back({{"parameter", parameter.name},
                                 {"prior_cv", prior_cv(parameter.marginal)},
                                 {"posterior_cv", cvs[k].percent},
                                 {"posterior_cv_se", cvs[k].se}});
  }
}

void add_windows(Json& json, const Windows& windows) {
  for (const auto [lower, upper] : windows.windows) json["windows"].push_back({lower, upper});
  json["information_kept"] = windows.kept;
  json["information_kept_se"] = windows.kept_se;
}

void add_estimate_settings(Json& json, const auto& options) {
  json["seed"] = options.seed;
  put_if_set(json, "samples", options.samples);
  if (!options.samples) json["tolerance"] = options.tolerance;
}

Json level_row(const LevelDiagnosis& level) {
  return {{"level", level.level},
          {"inner_samples", level.inner_samples},
          {"cost", level.cost},
          {"estimate_mean_square", level.estimate_mean_square},
          {"estimate_mean_square_se", level.estimate_mean_square_se},
          {"correction_mean_square", level.correction_mean_square},
          {"correction_mean_square_se", level.correction_mean_square_se},
          {"kurtosis", level.kurtosis},
          {"effective_samples", level.effective_samples}};
}

Json heading(const char* command, const Protocol& study) {
  return {{"format", json_format},
          {"version", version()},
          {"command", command},
          {"title", study.title}};
}

void add_doubts(Json& json, const Protocol& study) {
  json["warnings"] = Json::array();
  for (const std::string& doubt : study.doubts) {
    json["warnings"].push_back({{"kind", "input"}, {"message", doubt}});
  }
}

void add_run(Json& json, const Protocol& study, const Effort& effort,
             const std::vector<Warning>& warnings, bool interrupted) {
  json["seconds"] = effort.seconds;
  json["threads"] = effort.threads;
  json["outer_samples"] = effort.outer_samples;
  json["inner_samples"] = effort.inner_samples;
  json["interrupted"] = interrupted;
  add_doubts(json, study);
  for (const Warning& warning : warnings) {
    json["warnings"].push_back({{"kind", name_of(warning.kind)}, {"message", warning.message}});
  }
}

}  // namespace

Json to_json(const Protocol& study, const Inspection& inspection) {
  Json json = heading("check", study);
  json.update(described(design_of(study, study.design.times), study));
  json["feasible"] = inspection.feasible;
  for (const CurvePoint& point : inspection.curve) json["typical"].push_back(point.typical);
  add_doubts(json, study);
  return json;
}

Json to_json(const Protocol& study, const OptimizeOptions& options, const Recommendation& optimum,
             bool interrupted) {
  Json json = heading("optimize", study);
  json.update(rated(optimum, study));
  if (optimum.windows) add_windows(json, *optimum.windows);
  add_precision(json, optimum.cv, study);
  json["start"] = rated(optimum.start, study);
  add_precision(json["start"], optimum.start_cv, study);
  json["local_optima"] = Json::array();
  for (const RatedDesign& other : optimum.local_optima) {
    json["local_optima"].push_back(rated(other, study));
  }
  json["stop_reason"] = name_of(optimum.stop_reason);
  json["iterations"] = optimum.iterations;
  add_run(json, study, optimum.effort, optimum.warnings, interrupted);
  json["seed"] = options.seed;
  put_if_set(json, "tolerance", options.tolerance);
  json["method"] = search_settings(study, options);
  json["final_method"] = method_settings(optimum.method);
  return json;
}

Json to_json(const Protocol& study, const EvaluateOptions& options, const Assessment& evaluation,
             bool interrupted) {
  Json json = heading("evaluate", study);
  json.update(
      rated({design_of(study, study.design.times), evaluation.eig, evaluation.eig_se}, study));
  if (options.gradient) {
    add_gradient(json, "gradient", evaluation.gradient, study);
    add_gradient(json, "gradient_se", evaluation.gradient_se, study);
  }
  json["feasible"] = evaluation.feasible;
  add_precision(json, evaluation.cv, study);
  add_run(json, study, evaluation.effort, evaluation.warnings, interrupted);
  add_estimate_settings(json, options);
  json["method"] = method_settings(evaluation.method, study.settings.preset);
  return json;
}

Json to_json(const Protocol& study, const CompareOptions& options, const Ranking& ranking,
             bool interrupted) {
  Json json = heading("compare", study);
  json.update(rated(ranking.entrants[ranking.best], study));
  for (std::size_t c = 0; c < ranking.entrants.size(); ++c) {
    const Ranking::Entrant& entrant = ranking.entrants[c];
    Json& row = json["schedules"].emplace_back(rated(entrant, study));
    row["difference"] = entrant.eig - ranking.entrants.front().eig;
    row["difference_se"] = ranking.difference_se[c][0];
    row["feasible"] = entrant.feasible;
  }
  json["pairwise_se"] = ranking.difference_se;
  add_run(json, study, ranking.effort, ranking.warnings, interrupted);
  add_estimate_settings(json, options);
  json["method"] = method_settings(options.method, study.settings.preset);
  return json;
}

Json to_json(const Protocol& study, const OptimizeOptions& options, const Sweep& sweep,
             bool interrupted) {
  Json json = heading("sweep", study);
  json.update(rated(sweep.steps.back(), study));
  for (const Sweep::Step& step : sweep.steps) {
    Json row{{"samples", times_in(step.design, study).size()}};
    row.update(rated(step, study));
    put_if_set(row, "gain", step.gain);
    put_if_set(row, "gain_se", step.gain_se);
    json["schedules"].push_back(row);
  }
  add_run(json, study, sweep.effort, sweep.warnings, interrupted);
  json["seed"] = options.seed;
  put_if_set(json, "tolerance", options.tolerance);
  json["method"] = search_settings(study, options);
  return json;
}

Json to_json(const Protocol& study, const DiagnoseOptions& options, const Diagnosis& diagnosis,
             bool interrupted) {
  Json json = heading("diagnose", study);
  json.update(described(design_of(study, study.design.times), study));
  json["beta"] = diagnosis.beta;
  json["beta_se"] = diagnosis.beta_se;
  json["levels"] = Json::array();
  for (const LevelDiagnosis& level : diagnosis.levels) json["levels"].push_back(level_row(level));
  add_run(json, study, diagnosis.effort, diagnosis.warnings, interrupted);
  json["seed"] = options.seed;
  json["samples"] = options.samples;
  json["method"] = method_settings(diagnosis.method, study.settings.preset);
  return json;
}

}  // namespace lindley::study_impl
