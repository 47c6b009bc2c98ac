#include "table/events.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"
#include "protocol/protocol.hpp"
#include "table/other_columns.hpp"
#include "table/records.hpp"

namespace lindley::study_impl {
namespace {

/// Rows that are read, but perhaps not as they were meant.
struct OddRows {
  std::vector<std::size_t> unmeasured;
  std::vector<std::size_t> out_of_order;
  std::vector<std::size_t> measured_doses;

  void add_doubts(const Records& records, std::vector<std::string>& doubts) const {
    const auto doubt = [&](const std::vector<std::size_t>& rows, std::string_view what) {
      if (rows.empty()) return;
      doubts.push_back(
          fmt::format("{}: {} ({} in all)", records.place(rows.front()), what, rows.size()));
    };
    doubt(unmeasured, "MDV says that this row is no sample");
    doubt(out_of_order, "TIME goes back, but the row is taken for the same subject and occasion");
    doubt(measured_doses, "this row has a DV, but its AMT makes it a dose and no sample");
  }
};

double event_code(const Records& records, std::size_t row) {
  const bool has_amount = records.number(row, Column::amt).value_or(0) != 0;
  return records.number(row, Column::evid).value_or(has_amount ? 1 : 0);
}

/// A row with a fault is left to the reader, which names that.
std::vector<EventRow> events_among(const Records& records, const std::vector<std::size_t>& rows) {
  std::vector<EventRow> events;
  for (const std::size_t row : rows) {
    const double evid = event_code(records, row);
    const bool is_dose = evid == 1 || evid == 4;
    if (!is_dose && (evid != 0 || records.number(row, Column::mdv).value_or(0) != 0)) continue;
    if (const auto time = records.number(row, Column::time))
      events.push_back({row, *time, is_dose});
  }
  return events;
}

/// The samples' CMT and DVID, which all subjects must share.
using Observed = std::map<Column, std::string>;

/// Reads one subject's rows in turn.
class SubjectReader {
 public:
  SubjectReader(const Records& records, const OtherColumns& others, std::string id, OddRows& odd,
                Observed& observed)
      : records_(records),
        others_(others),
        odd_(odd),
        observed_(observed),
        subject_{std::move(id)} {}

  void read(std::size_t row) {
    row_ = row;
    const double evid = event_code(records_, row);
    if (evid == 3 || evid == 4) {
      check_reset(Column::evid);
    } else if (evid != 0 && evid != 1 && evid != 2) {
      refuse(Column::evid, "must be 0, 1, 2, 3 or 4");
    }
    if (evid == 1 || evid == 4) return add_dose();
    if (value(Column::amt) != 0)
      refuse(Column::amt, "must be missing or 0, since EVID says this is no dose");
    if (const std::string cmt = records_.code(row, Column::cmt);
        evid != 3 && cmt.size() > 1 && cmt.front() == '-') {
      refuse(Column::cmt,
             "would empty that compartment and turn it off, but here doses only add up; drop the "
             "row if the samples do not depend on that compartment");
    }
    if (evid != 0) return;
    if (value(Column::mdv) == 0) return add_sample();
    unmeasured_.push_back(row);
  }

  Subject finish() && {
    if (subject_.samples.empty() && !unmeasured_.empty()) {
      records_.refuse(unmeasured_.front(), Column::mdv,
                      "leaves no sample; set it to 0 in the rows that are samples");
    }
    odd_.unmeasured.insert(odd_.unmeasured.end(), unmeasured_.begin(), unmeasured_.end());
    return std::move(subject_);
  }

 private:
  /// As in NONMEM, what is missing is 0.
  [[nodiscard]] double value(Column column) const {
    return records_.number(row_, column).value_or(0);
  }

  [[nodiscard]] double time() const {
    const auto given = records_.number(row_, Column::time);
    if (!given) refuse(Column::time, "must be given");
    return *given;
  }

  [[noreturn]] void refuse(Column column, std::string_view rule) const {
    records_.refuse(row_, column, rule);
  }

  /// Before the first event there is nothing to reset.
  void check_reset(Column cause) const {
    if (subject_.doses.empty() && subject_.samples.empty()) return;
    refuse(cause,
           "would reset the earlier rows, but here doses only add up; keep one occasion, or write "
           "SS = 2 for a second series at steady state");
  }

  void advance_clock() {
    if (time() < latest_ && !is_own_design_) odd_.out_of_order.push_back(row_);
    latest_ = std::max(latest_, time());
  }

  bool is_steady_state() {
    const double code = value(Column::ss);
    if (code != 0 && code != 1 && code != 2) refuse(Column::ss, "must be 0, 1 or 2");
    if (code == 1) check_reset(Column::ss);
    if (code != 0) steady_from_ = std::max(steady_from_, time());
    if (code != 0 && earliest_sample_ < time()) refuse(Column::ss, before_steady_state);
    return code != 0;
  }

  void add_dose() {
    if (value(Column::amt) <= 0) refuse(Column::amt, "must be positive in a dose");
    if (subject_.doses.size() == most_doses) {
      refuse(Column::amt, fmt::format("there must be at most {} rows of doses", most_doses));
    }
    const double rate = value(Column::rate);
    if (rate < 0 && rate != -2) refuse(Column::rate, "must be 0, positive, or -2 for D1");
    if (rate == 0 && records_.has(Column::rate) && value(Column::dur) != 0) {
      refuse(Column::rate, fmt::format("is a bolus in NONMEM, but DUR is {}; write RATE = -2 for "
                                       "an infusion of that duration, or DUR = 0 for a bolus",
                                       value(Column::dur)));
    }

    if (time() < latest_ && dose_times_.contains(time())) {
      refuse(Column::time,
             "goes back to the time of an earlier dose; give each subject and occasion an ID of "
             "its own, or sort the rows by TIME if the doses do add up");
    }
    advance_clock();
    const std::string dv = records_.code(row_, Column::dv);
    if (!records_.has(Column::evid) && value(Column::mdv) == 0 && !dv.empty() && dv != "0") {
      odd_.measured_doses.push_back(row_);
    }

    const std::string place = records_.place(row_);
    Entry dose{.place = place};
    const auto put = [&](const char* key, double number, Entry::Kind kind = Entry::Kind::number) {
      dose.put({.kind = kind, .key = key, .place = place, .number = number});
    };
    put("amt", value(Column::amt));
    put("time", time());
    if (rate > 0) put("rate", rate);
    if (value(Column::dur) != 0) put("dur", value(Column::dur));
    if (value(Column::ii) != 0) put("ii", value(Column::ii));
    if (records_.has(Column::addl)) put("addl", value(Column::addl));
    if (is_steady_state()) put("ss", 1, Entry::Kind::flag);
    // A number or a name: the standard form tells them apart.
    if (const std::string cmt = records_.code(row_, Column::cmt); !cmt.empty() && cmt != "0") {
      dose.put({.kind = Entry::Kind::text, .key = "cmt", .place = place, .text = cmt});
    }
    subject_.doses.push_back(
        {std::move(dose), rate == -2 && value(Column::dur) == 0, others_.route(row_)});
    dose_times_.insert(time());
  }

  void note_output() {
    for (const Column column : {Column::cmt, Column::dvid}) {
      const std::string kind = records_.code(row_, column);
      // CMT 0 is the default compartment, but DVID may well count from 0.
      if (kind.empty() || (kind == "0" && column == Column::cmt)) continue;
      if (column == Column::cmt && !subject_.sampled)
        subject_.sampled = {kind, records_.place(row_)};
      const std::string& first = observed_.emplace(column, kind).first->second;
      if (kind == first) continue;
      refuse(column, fmt::format("differs from {} in the samples above, but a study observes one "
                                 "quantity; keep the samples of one output",
                                 excerpt(first)));
    }
  }

  void add_sample() {
    if (subject_.samples.size() == most_samples) {
      refuse(Column::time, fmt::format("there must be at most {} samples", most_samples));
    }
    if (time() < steady_from_) refuse(Column::time, before_steady_state);
    if (value(Column::rate) != 0 || value(Column::addl) != 0) {
      refuse(Column::amt, "must be given in a row with RATE or ADDL");
    }
    note_output();
    earliest_sample_ = std::min(earliest_sample_, time());
    advance_clock();
    // A design.csv holds times as a study does.
    subject_.samples.push_back(
        {time(), records_.place(row_), is_own_design_ || dose_times_.contains(time())});
  }

  static constexpr std::string_view before_steady_state =
      "no sample may come before a dose with SS: here the earlier doses of its series would count, "
      "and in NONMEM they would not. Start the series earlier, and go on with ADDL";

  const Records& records_;
  const OtherColumns& others_;
  OddRows& odd_;
  Observed& observed_;
  bool is_own_design_ = records_.is_own_design();
  Subject subject_;
  std::size_t row_ = 0;
  std::set<double> dose_times_;
  std::vector<std::size_t> unmeasured_;
  double latest_ = -HUGE_VAL;
  double earliest_sample_ = HUGE_VAL;
  double steady_from_ = -HUGE_VAL;
};

using SubjectRows = std::pair<std::string, std::vector<std::size_t>>;

std::vector<SubjectRows> rows_by_subject(const Records& records,
                                         const std::optional<std::string>& chosen) {
  std::vector<SubjectRows> subjects;
  std::map<std::string, std::size_t> positions;
  for (std::size_t row = 0; row < records.size(); ++row) {
    const std::string id = records.code(row, Column::id);
    const auto [known, is_new] = positions.emplace(id, subjects.size());
    if (is_new) subjects.push_back({id, {}});
    subjects[known->second].second.push_back(row);
  }
  if (const auto unnamed = positions.find(""); unnamed != positions.end() && subjects.size() > 1) {
    records.refuse(subjects[unnamed->second].second.front(), Column::id,
                   "must be given in every row, or in none");
  }
  std::erase_if(subjects,
                [&](const SubjectRows& subject) { return chosen && subject.first != *chosen; });
  for (const auto& [id, rows] : subjects) {
    const auto gap =
        std::ranges::adjacent_find(rows, [](std::size_t a, std::size_t b) { return b != a + 1; });
    if (gap == rows.end()) continue;
    records.refuse(
        *std::next(gap), Column::id,
        fmt::format("comes again after another ID, and so is not the subject of {} in NONMEM; give "
                    "it an ID of its own, or sort the rows by ID if it is the same",
                    records.place(*gap)));
  }
  return subjects;
}

void collect_units(const Records& records, EventTable& table) {
  const auto add = [](std::set<std::string>& units, std::string_view unit) {
    if (!trimmed(unit).empty()) units.emplace(trimmed(unit));
  };
  for (const Column column : {Column::time, Column::dur, Column::ii}) {
    add(table.time_units, records.unit(column));
  }
  for (std::size_t row = 0; row < records.size(); ++row) {
    add(table.time_units, records.code(row, Column::time_unit));
  }
  add(table.amount_units, records.unit(Column::amt));
  const std::string rate = records.unit(Column::rate);
  const std::size_t per = rate.rfind('/');
  add(table.amount_units, rate.substr(0, per));
  if (per != std::string::npos) add(table.time_units, rate.substr(per + 1));
}

}  // namespace

EventTable read_events(const TextFile& file, const std::optional<std::string>& id) {
  const Records records(file);
  EventTable table{
      records.header_place(), {}, {}, records.has(Column::rate) || records.has(Column::dur), {},
      records.doubts()};
  collect_units(records, table);
  OddRows odd;
  Observed observed;
  OtherColumns others(records);
  std::vector<EventRow> all_events;
  for (const auto& [name, rows] : rows_by_subject(records, id)) {
    const std::vector<EventRow> events = events_among(records, rows);
    others.check(events);
    all_events.insert(all_events.end(), events.begin(), events.end());
    SubjectReader reader(records, others, name, odd, observed);
    for (const std::size_t row : rows) reader.read(row);
    Subject subject = std::move(reader).finish();
    if (subject.doses.empty() && subject.samples.empty()) continue;
    table.subjects.push_back(std::move(subject));
  }
  if (table.subjects.empty()) {
    throw InputError(
        fmt::format("{}: has no doses and no samples{}", file.name, id ? " with ID " + *id : ""));
  }
  others.check_together(all_events);
  table.proviso = others.proviso();
  std::ranges::move(others.doubts(), std::back_inserter(table.doubts));
  odd.add_doubts(records, table.doubts);
  const auto lacks_doses = [](const Subject& subject) { return subject.doses.empty(); };
  if (records.has(Column::amt) && std::ranges::all_of(table.subjects, lacks_doses)) {
    table.doubts.push_back(table.header_place + ": AMT holds no dose, so this gives only times");
  }
  return table;
}

}  // namespace lindley::study_impl
