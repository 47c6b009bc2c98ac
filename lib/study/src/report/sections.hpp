// The parts that reports are made of. A part with nothing to show is empty.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>

#include "output/tables.hpp"
#include "output/visits.hpp"
#include "report/evidence.hpp"
#include "report/html.hpp"

namespace lindley::study_impl {

/// Nobody reads a longer list in passing.
inline constexpr std::size_t most_listed_times = 40;

/// One of the few figures at the head of a report.
Html fact(const std::string& figure, const std::string& meaning);

/// A number with its standard error.
Html estimate(double value, double error, bool with_sign = false);

Html warnings_box(std::span<const std::string> warnings);

Html visits_table(const Protocol& study, std::span<const Visit> visits);
Html curve_section(const Protocol& study, const Curve& curve, std::span<const Visit> visits,
                   const std::string& whose = "");
Html precision_section(const Protocol& study, std::initializer_list<PrecisionColumn> columns);
Html search_section(const Protocol& study, const Optimum& optimum, const Trace& trace,
                    bool is_rating_doubtful);
Html gradient_section(const Protocol& study, const Evaluation& evaluation);
Html levels_section(const Diagnosis& diagnosis, const std::string& where, const Html& remarks);

/// Lines that `labelled` made, as a list that wraps on a narrow page.
Html labelled_list(std::string_view lines);

}  // namespace lindley::study_impl
