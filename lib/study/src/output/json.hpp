// Results for programs: one JSON object, with every double in full precision.
#pragma once

#include "answers/answers.hpp"
#include "lindley/diagnose.hpp"
#include "output/json_text.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

Json to_json(const Protocol& study, const Inspection& inspection);
Json to_json(const Protocol& study, const OptimizeOptions& options, const Recommendation& optimum,
             bool interrupted);
Json to_json(const Protocol& study, const EvaluateOptions& options, const Assessment& evaluation,
             bool interrupted);
Json to_json(const Protocol& study, const CompareOptions& options, const Ranking& ranking,
             bool interrupted);
Json to_json(const Protocol& study, const OptimizeOptions& options, const Sweep& sweep,
             bool interrupted);
Json to_json(const Protocol& study, const DiagnoseOptions& options, const Diagnosis& diagnosis,
             bool interrupted);

}  // namespace lindley::study_impl
