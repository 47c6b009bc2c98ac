#include "report/spreadsheets.hpp"

#include <cmath>
#include <vector>

#include <fmt/format.h>

#include "plot/csv.hpp"
#include "protocol/problem.hpp"

namespace lindley::study_impl {
namespace {

using Cells = std::vector<plot::Csv::Cell>;

Cells with_dose_headings(Cells headings, const Protocol& study) {
  for (const DoseVariable& variable : study.dose_variables) {
    headings.emplace_back(fmt::format("dose_{}_{}", variable.dose + 1, variable.key));
  }
  return headings;
}

Cells with_numbers(Cells cells, std::span<const double> numbers) {
  cells.insert(cells.end(), numbers.begin(), numbers.end());
  return cells;
}

}  // namespace

std::string design_csv(const Protocol& study, std::span<const ListedDesign> designs) {
  plot::Csv csv(with_dose_headings({"id", "sample", "time", "window_first", "window_last",
                                    "time_unit", "eig", "eig_se", "title"},
                                   study));
  for (const ListedDesign& listed : designs) {
    const std::span<const double> times = times_in(listed.design, study);
    for (std::size_t j = 0; j < times.size(); ++j) {
      const Interval window = listed.windows.empty() ? Interval{NAN, NAN} : listed.windows[j];
      csv.add_row(with_numbers({listed.id, j + 1, times[j], window.lower, window.upper,
                                study.units.time, listed.eig, listed.eig_se, study.title},
                               dosing_in(listed.design, study)));
    }
  }
  return csv.text();
}

std::string trace_csv(const Protocol& study, const Trace& trace) {
  Cells headings{"iteration", "rough_eig", "eig", "eig_se"};
  for (std::size_t j = 1; j <= study.design.times.size(); ++j) {
    headings.emplace_back(fmt::format("time_{}", j));
  }
  plot::Csv csv(with_dose_headings(headings, study));
  for (const Trace::Step& step : trace.steps) {
    csv.add_row(with_numbers({step.iteration, step.rough_eig, step.eig, step.eig_se}, step.design));
  }
  return csv.text();
}

}  // namespace lindley::study_impl
