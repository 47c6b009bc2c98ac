// The parts that reports are made of. A part with nothing to show is empty.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "output/tables.hpp"
#include "output/visits.hpp"
#include "report/evidence.hpp"
#include "report/html.hpp"

namespace lindley::app {

/// One of the few figures at the head of a report.
Html fact(const std::string& figure, const std::string& meaning);

Html warnings_box(std::span<const std::string> warnings);

Html visits_table(const Study& study, std::span<const Visit> visits);
Html curve_section(const Study& study, const Curve& curve, std::span<const Visit> visits,
                   const std::string& whose = "");
Html precision_section(const Study& study, std::initializer_list<PrecisionColumn> columns);
Html search_section(const Study& study, const Optimum& optimum, const Trace& trace);
Html gradient_section(const Study& study, const Evaluation& evaluation);
Html levels_section(const Diagnosis& diagnosis, const std::string& where);

/// Lines that `labelled` made, as a list that wraps on a narrow page.
Html labelled_list(std::string_view lines);

}  // namespace lindley::app
