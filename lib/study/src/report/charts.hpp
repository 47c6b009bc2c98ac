// The figures of the reports. Each has one panel, narrow enough to read on a phone.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "answers/answers.hpp"
#include "lindley/diagnose.hpp"
#include "output/visits.hpp"
#include "plot/figure.hpp"

namespace lindley::study_impl {

/// "Time (h)".
std::string time_label(const Protocol& study);

/// On a linear scale, and on a logarithmic one if the curve is positive anywhere.
std::vector<plot::Figure> curve_charts(const Protocol& study, const Curve& curve,
                                       std::span<const Visit> visits);

struct ScheduleRow {
  std::string name;
  std::vector<Visit> visits;
  bool stands_out = false;
};
plot::Figure schedules_chart(const Protocol& study, const std::string& row_label,
                             std::span<const ScheduleRow> rows);

/// An estimate at a whole number: an iteration, a number of samples, or a schedule's number.
struct Reading {
  double at = 0;
  double value = 0;
  double se = 0;
};
/// With bars of two standard errors.
plot::Figure readings_chart(const std::string& title, const std::string& x_label,
                            const std::string& y_label, std::span<const Reading> readings,
                            plot::Stroke stroke = plot::Stroke::solid);

plot::Figure paths_chart(const Protocol& study, const Trace& trace);
plot::Figure levels_chart(const Diagnosis& diagnosis);

}  // namespace lindley::study_impl
