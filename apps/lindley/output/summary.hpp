// Results for people.
#pragma once

#include <string>

#include "lindley/diagnose.hpp"
#include "study/study.hpp"

namespace lindley::app {

/// The optimum's designs must be sorted.
std::string summarize(const Study& study, const Optimum& optimum);
std::string summarize(const Study& study, const Evaluation& evaluation);
std::string summarize(const Study& study, const Diagnosis& diagnosis);

}  // namespace lindley::app
