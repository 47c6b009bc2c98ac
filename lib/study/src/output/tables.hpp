// The tables of the summaries.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

#include "answers/answers.hpp"
#include "lindley/diagnose.hpp"

namespace lindley::study_impl {

struct PrecisionColumn {
  std::string_view heading;
  std::span<const PosteriorCv> cv;
};

/// What the windows keep of the EIG, in words that make sense above 100% too.
struct KeptShare {
  std::string figure;
  std::string remark{};  ///< to follow the sentence that has the figure
};
KeptShare kept_share(const Windows& windows);

std::string precision_table(const Protocol& study, std::initializer_list<PrecisionColumn> columns);
std::string schedule_table(const Protocol& study, const Recommendation& optimum);
std::string gradient_table(const Protocol& study, const Evaluation& evaluation);
std::string curve_table(const Protocol& study, const Curve& curve);
std::string ranking_table(const Protocol& study, const Ranking& ranking);
std::string sweep_table(const Protocol& study, const Sweep& sweep);
std::string level_table(const Diagnosis& diagnosis);

}  // namespace lindley::study_impl
