// Results for programs: one JSON object, with every double in full precision.
#pragma once

#include <string>

#include "answers/answers.hpp"
#include "lindley/diagnose.hpp"
#include "protocol/study.hpp"

namespace lindley::app {

std::string to_json(const Study& study, const Inspection& inspection);
std::string to_json(const Study& study, const OptimizeOptions& options,
                    const Recommendation& optimum, bool interrupted);
std::string to_json(const Study& study, const EvaluateOptions& options,
                    const Assessment& evaluation, bool interrupted);
std::string to_json(const Study& study, const CompareOptions& options, const Ranking& ranking,
                    bool interrupted);
std::string to_json(const Study& study, const OptimizeOptions& options, const Sweep& sweep,
                    bool interrupted);
std::string to_json(const Study& study, const DiagnoseOptions& options, const Diagnosis& diagnosis,
                    bool interrupted);

}  // namespace lindley::app
