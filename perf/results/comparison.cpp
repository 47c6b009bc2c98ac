#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "results/verdicts.hpp"

namespace lindley::perf {
namespace {

enum class Change { none, better, worse };

Change change_of(double before, double now, Better better, double threshold) {
  if (std::isnan(now)) return Change::worse;  // as is the time to a goal that is no longer reached
  const bool rose = now > before * (1 + threshold);
  const bool fell = before > now * (1 + threshold);
  if (!rose && !fell) return Change::none;
  return rose == (better == Better::higher) ? Change::better : Change::worse;
}

void compare_tables(const Table& saved, const Table& table, bool same_machine, double threshold,
                    Comparison& result) {
  for (const Record& row : table.rows) {
    const Record* saved_row = saved.row(row.labels);
    if (saved_row == nullptr) continue;
    for (const Column& column : table.columns) {
      const double before = saved.value(*saved_row, column.name);
      const double now = table.value(row, column.name);
      if (column.better == Better::neither || (column.timed && !same_machine)) continue;
      if (std::isnan(before)) continue;
      ++result.compared;

      const Change change = change_of(before, now, column.better, threshold);
      if (change == Change::none) continue;
      const bool worse = change == Change::worse;
      result.regressions += worse ? 1 : 0;
      result.changes.rows.push_back(
          {{table.name, fmt::format("{}", fmt::join(row.labels, ", ")), column.name},
           {before, now, now / before},
           worse ? "REGRESSION" : "better"});
    }
  }
}

}  // namespace

Comparison compare_runs(const Run& saved, const Run& run, double threshold) {
  Comparison result{{.name = "changes",
                     .title = {},
                     .labels = {"table", "row", "column"},
                     .columns = {{"saved"}, {"now"}, {"ratio"}}}};
  const bool same_machine = saved.machine == run.machine;
  Labels unlike;
  for (const Table& table : run.tables) {
    const Table* saved_table = saved.table(table.name);
    if (saved_table == nullptr) continue;
    if (saved_table->method == table.method) {
      compare_tables(*saved_table, table, same_machine, threshold, result);
    } else {
      unlike.push_back(table.name);
    }
  }
  result.changes.title =
      fmt::format("Against the run of {}: {} of {} figures are worse by over {:g}%", saved.started,
                  result.regressions, result.compared, 100 * threshold);
  if (!same_machine) {
    result.changes.title += ". The machines differ, so times, their ratios and memory are left out";
  }
  if (!unlike.empty()) {
    result.changes.title +=
        fmt::format(". Measured in another way then, and left out: {}", fmt::join(unlike, ", "));
  }
  return result;
}

}  // namespace lindley::perf
