// The columns that are not read. Passing one over is safe only if it does not tell a subject's rows
// apart by day, occasion, route or output. Its words may show that it does, or else how its values
// fall among the times.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "table/column_kinds.hpp"
#include "table/events.hpp"
#include "table/records.hpp"

namespace lindley::study_impl {

/// A row that is a dose or a sample.
struct EventRow {
  std::size_t row = 0;
  double time = 0;
  bool is_dose = false;
};

class OtherColumns {
 public:
  explicit OtherColumns(const Records& records);

  /// Takes one subject's rows. Throws InputError.
  void check(std::span<const EventRow> events);
  /// Takes the rows of all chosen subjects, who share one model. Throws InputError.
  void check_together(std::span<const EventRow> events) const;

  /// What a dose's row says of its route in words, if anything.
  [[nodiscard]] std::optional<StatedRoute> route(std::size_t row) const;

  /// Between them, these name every column.
  [[nodiscard]] std::vector<std::string> doubts() const;
  [[nodiscard]] const TimeProviso& proviso() const { return proviso_; }

 private:
  struct Other {
    std::size_t position = 0;
    ColumnKind kind;
    bool is_constant = true;      ///< over the whole table
    bool changes_within = false;  ///< a subject, and it may be one that tells rows apart
  };

  const Records& records_;
  std::vector<Other> others_;
  TimeProviso proviso_;
};

}  // namespace lindley::study_impl
