// What a column that is not read seems to hold, by the words in its heading or its cells.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/time_unit.hpp"
#include "table/headings.hpp"

namespace lindley::study_impl {

/// `harmless` is a measurement, a covariate or a remark: it may change from row to row.
enum class Aspect { unknown, harmless, calendar, occasion, route, output };

struct ColumnKind {
  Aspect aspect = Aspect::unknown;
  bool is_certain = false;  ///< as for YTYPE, and not for TYPE, which may be that of the patient
  double seconds = day;     ///< what a calendar counts in
  bool is_named = true;     ///< by its heading, and not by its cells
  bool may_be_measured = false;  ///< PD may hold the effect itself, or a code for it
};

/// `values` are some of the column's distinct cells.
ColumnKind kind_of(const Heading& heading, const std::vector<std::string>& values);

/// Nothing if the cell names no route, as a mere number does not.
std::optional<bool> is_intravenous(std::string_view cell);

/// The date that a cell starts with, such as 2021-03-04, 3/4/21 or 04-Mar-2021; else empty.
std::string_view date_in(std::string_view cell);

}  // namespace lindley::study_impl
