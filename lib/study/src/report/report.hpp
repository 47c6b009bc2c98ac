// Results for a colleague: report.html, and the tables that go with it.
#pragma once

#include <string>
#include <vector>

#include "answers/answers.hpp"
#include "output/output_file.hpp"
#include "report/evidence.hpp"

namespace lindley::app {

struct Report {
  std::vector<OutputFile> files;
  std::vector<std::string> gaps;  ///< why a part of it is missing
};

Report report_on(const Study& study, const Recommendation& optimum, const Occasion& occasion);
Report report_on(const Study& study, const Assessment& evaluation, const Occasion& occasion);
Report report_on(const Study& study, const Ranking& ranking, const Occasion& occasion);
Report report_on(const Study& study, const Sweep& sweep, const Occasion& occasion);
Report report_on(const Study& study, const Diagnosis& diagnosis, const Occasion& occasion);

}  // namespace lindley::app
