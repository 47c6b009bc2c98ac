// Results for a colleague: report.html, and the tables that go with it.
#pragma once

#include <string>
#include <vector>

#include "answers/answers.hpp"
#include "report/evidence.hpp"

namespace lindley::study_impl {

struct OutputFile {
  std::string name;
  std::string bytes;
};

struct Report {
  std::vector<OutputFile> files;
  std::vector<std::string> gaps;  ///< why a part of it is missing
};

Report report_on(const Protocol& study, const Recommendation& optimum, const Occasion& occasion);
Report report_on(const Protocol& study, const Assessment& evaluation, const Occasion& occasion);
Report report_on(const Protocol& study, const Ranking& ranking, const Occasion& occasion);
Report report_on(const Protocol& study, const Sweep& sweep, const Occasion& occasion);
Report report_on(const Protocol& study, const Diagnosis& diagnosis, const Occasion& occasion);

}  // namespace lindley::study_impl
