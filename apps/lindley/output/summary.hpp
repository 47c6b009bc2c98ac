// Results for people.
#pragma once

#include <string>

#include "answers/answers.hpp"
#include "lindley/diagnose.hpp"
#include "study/study.hpp"

namespace lindley::app {

std::string summarize(const Study& study, const Recommendation& optimum);
std::string summarize(const Study& study, const Assessment& evaluation);
std::string summarize(const Study& study, const Ranking& ranking);
std::string summarize(const Study& study, const Sweep& sweep);
std::string summarize(const Study& study, const Diagnosis& diagnosis);

}  // namespace lindley::app
