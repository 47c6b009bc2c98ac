// Results for a colleague: report.html, and the tables that go with it.
#pragma once

#include "answers/answers.hpp"
#include "lindley/study/results.hpp"
#include "report/evidence.hpp"

namespace lindley::study_impl {

using study::Report;

Report report_on(const Protocol& study, const Recommendation& optimum, const Occasion& occasion);
Report report_on(const Protocol& study, const Assessment& evaluation, const Occasion& occasion);
Report report_on(const Protocol& study, const Ranking& ranking, const Occasion& occasion);
Report report_on(const Protocol& study, const Sweep& sweep, const Occasion& occasion);
Report report_on(const Protocol& study, const Diagnosis& diagnosis, const Occasion& occasion);

}  // namespace lindley::study_impl
