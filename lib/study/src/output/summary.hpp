// Results for people.
#pragma once

#include <string>

#include "answers/answers.hpp"
#include "lindley/diagnose.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

std::string summarize(const Protocol& study, const Inspection& inspection);
std::string summarize(const Protocol& study, const Recommendation& optimum);
std::string summarize(const Protocol& study, const Assessment& evaluation);
std::string summarize(const Protocol& study, const Ranking& ranking);
std::string summarize(const Protocol& study, const Sweep& sweep);
std::string summarize(const Protocol& study, const Diagnosis& diagnosis);

/// The parts that the report has too.
std::string search_line(const Optimum& optimum);
std::string decay_line(const Diagnosis& diagnosis);
std::string footer(const Protocol& study, const Method& method, const Effort& effort);

}  // namespace lindley::study_impl
