// What the rows of a NONMEM-style table mean: for each subject, doses and sampling times. A row
// whose meaning in NONMEM a study cannot express is refused.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "document/entry.hpp"
#include "text/text_file.hpp"

namespace lindley::study_impl {

/// A route that a column gives in words, such as IV or oral.
struct StatedRoute {
  bool is_intravenous = false;
  std::string about;  ///< "place: COLUMN = value: "
};

struct DoseEvent {
  Entry keys;                          ///< as a [[dose]] table
  bool has_modelled_duration = false;  ///< RATE is -2
  std::optional<StatedRoute> route{};
};

struct SampleEvent {
  double time = 0;
  std::string place;
  bool follows_dose = false;  ///< it is known to come after any dose at the same time
};

struct SampledCompartment {
  std::string code;  ///< a number or a name
  std::string place;
};

struct Subject {
  std::string id;  ///< empty if the table has no such column
  std::vector<DoseEvent> doses{};
  std::vector<SampleEvent> samples{};
  std::optional<SampledCompartment> sampled{};  ///< the samples' CMT
};

/// Whether TIME keeps up with a column of days depends on its unit, which the study may give.
struct TimeProviso {
  double least_unit = 0;  ///< in seconds
  std::string refusal{};  ///< for a shorter one
};

struct EventTable {
  std::string header_place;
  std::set<std::string> time_units;  ///< all that the table names, in any column
  std::set<std::string> amount_units;
  bool tells_infusions = false;   ///< it has a column RATE or DUR
  std::vector<Subject> subjects;  ///< at least one, in the order of the file
  std::vector<std::string> doubts;
  TimeProviso proviso{};
};

/// With `id`, only that subject's rows count. Throws InputError.
EventTable read_events(const TextFile& file, const std::optional<std::string>& id = {});

}  // namespace lindley::study_impl
