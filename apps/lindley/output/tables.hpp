// The tables of the summaries.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

#include "answers/answers.hpp"
#include "lindley/diagnose.hpp"

namespace lindley::app {

/// A design from a search on one line, such as "0.374 ×5, 4.758 h; amt 800".
std::string design_line(const Study& study, std::span<const double> design);

struct PrecisionColumn {
  std::string_view heading;
  std::span<const PosteriorCv> cv;
};

std::string precision_table(const Study& study, std::initializer_list<PrecisionColumn> columns);
std::string schedule_table(const Study& study, const Recommendation& optimum);
std::string gradient_table(const Study& study, const Evaluation& evaluation);
std::string ranking_table(const Study& study, const Ranking& ranking);
std::string sweep_table(const Study& study, const Sweep& sweep);
std::string level_table(const Diagnosis& diagnosis);

}  // namespace lindley::app
