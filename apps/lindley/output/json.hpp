// Results for programs: one JSON object, with every double in full precision.
#pragma once

#include <string>

#include "lindley/diagnose.hpp"
#include "study/study.hpp"

namespace lindley::app {

std::string to_json(const Study& study, const OptimizeOptions& options, const Optimum& optimum,
                    bool interrupted);
std::string to_json(const Study& study, const EvaluateOptions& options,
                    const Evaluation& evaluation, bool interrupted);
std::string to_json(const Study& study, const DiagnoseOptions& options, const Diagnosis& diagnosis,
                    bool interrupted);

}  // namespace lindley::app
