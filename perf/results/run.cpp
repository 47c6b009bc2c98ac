#include "results/run.hpp"

#include <algorithm>
#include <cmath>

namespace lindley::perf {

const Record* Table::row(const Labels& wanted) const {
  const auto found = std::ranges::find(rows, wanted, &Record::labels);
  return found == rows.end() ? nullptr : &*found;
}

double Table::value(const Record& record, const std::string& column) const {
  const auto found = std::ranges::find(columns, column, &Column::name);
  return found == columns.end()
             ? NAN
             : record.values.at(static_cast<std::size_t>(found - columns.begin()));
}

const Table* Run::table(const std::string& name) const {
  const auto found = std::ranges::find(tables, name, &Table::name);
  return found == tables.end() ? nullptr : &*found;
}

}  // namespace lindley::perf
