// What benchmarks yield, as plain data. Printing, saving, plotting and comparing know nothing else.
#pragma once

#include <string>
#include <vector>

namespace lindley::perf {

enum class Better { neither, lower, higher };

struct Column {
  std::string name;
  Better better = Better::neither;  ///< a column with a direction is watched for regressions
  /// Bound to the machine, and not compared across machines. Ratios of times and memory are too,
  /// through caches, cores and vector width, so every watched column is unless it says otherwise.
  bool timed = better != Better::neither;
  int digits = 3;  ///< significant ones, in print
};

inline Column time_column(const std::string& name) { return {name, Better::lower}; }

using Labels = std::vector<std::string>;

struct Record {
  Labels labels;               ///< they name the row, in this run and in any other
  std::vector<double> values;  ///< by column; NaN where nothing was measured
  std::string note{};
};

/// `x` names a label or a column, and `y` a column. Rows that differ only in the label `x`, or else
/// in their last label, form one series.
struct Chart {
  std::string x;
  std::string y;
  bool log_y = true;
};

struct Table {
  std::string name;  ///< also that of its plot's file
  std::string title;
  Labels labels;
  std::vector<Column> columns;
  std::vector<Chart> charts{};
  bool printed = true;  ///< or only saved and plotted
  /// Raise it whenever the figures are taken in a new way: another job, other rounds, a median for
  /// the best. Tables of different methods are never compared.
  int method = 1;
  std::vector<Record> rows{};

  /// Both give null or NaN for what the table lacks.
  [[nodiscard]] const Record* row(const Labels& wanted) const;
  [[nodiscard]] double value(const Record& record, const std::string& column) const;
};

struct Machine {
  std::string processor;
  std::string instruction_set;
  int threads = 0;

  bool operator==(const Machine&) const = default;
};

struct Run {
  std::string version;  ///< Lindley's
  std::string started;
  Machine machine;
  bool quick = false;
  std::vector<Table> tables{};

  /// Null if the run lacks it.
  [[nodiscard]] const Table* table(const std::string& name) const;
};

}  // namespace lindley::perf
