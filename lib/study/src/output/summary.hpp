// Results for people.
#pragma once

#include <string>

#include "answers/answers.hpp"
#include "lindley/diagnose.hpp"
#include "protocol/study.hpp"

namespace lindley::app {

std::string summarize(const Study& study, const Inspection& inspection);
std::string summarize(const Study& study, const Recommendation& optimum);
std::string summarize(const Study& study, const Assessment& evaluation);
std::string summarize(const Study& study, const Ranking& ranking);
std::string summarize(const Study& study, const Sweep& sweep);
std::string summarize(const Study& study, const Diagnosis& diagnosis);

/// The parts that the report has too.
std::string search_line(const Optimum& optimum);
std::string decay_line(const Diagnosis& diagnosis);
std::string footer(const Study& study, const Method& method, const Effort& effort);

}  // namespace lindley::app
