#include "table/with_events.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"
#include "protocol/time_unit.hpp"
#include "protocol/timeline.hpp"
#include "read/read.hpp"
#include "table/compartments.hpp"

namespace lindley::study_impl {
namespace {

Entry& table_in(Entry& document, const char* key) {
  Entry* table = document.find(key);
  return table != nullptr ? *table : document.put({.key = key, .place = document.place});
}

Entry text_entry(const char* key, std::string text, const std::string& place) {
  return {.kind = Entry::Kind::text, .key = key, .place = place, .text = std::move(text)};
}

/// Nothing is converted, so a unit in a heading must be the study's.
void check_unit(Entry& document, const char* key, const std::string& unit,
                const EventTable& table) {
  const Entry* own = table_in(document, "units").find(key);
  if (own == nullptr) {
    document.doubts.push_back(
        fmt::format("{}: the study names no unit of {}; its numbers are taken to be in {} too",
                    table.header_place, key, excerpt(unit)));
    table_in(document, "units").put(text_entry(key, unit, table.header_place));
  } else if (!same_letters(own->text, unit) &&
             (!seconds_in(unit) || seconds_in(unit) != seconds_in(own->text))) {
    own->refuse(fmt::format("differs from the unit {} in {}, and nothing is converted",
                            excerpt(unit), table.header_place));
  }
}

void check_proviso(const Entry& document, const TimeProviso& proviso) {
  const Entry* units = document.find("units");
  const Entry* unit = units != nullptr ? units->find("time") : nullptr;
  const auto seconds = unit != nullptr ? seconds_in(unit->text) : std::nullopt;
  if (seconds.value_or(hour) >= proviso.least_unit) return;
  throw InputError(
      proviso.refusal +
      (seconds ? "" : ". TIME is taken to be in hours, unless units.time says otherwise"));
}

bool absorbs_at_constant_rate(const Entry& document) {
  const Entry* absorption = document.at("model").find("absorption");
  return absorption != nullptr && same_letters(trimmed(absorption->text), "zero-order");
}

/// F or lag, if the study has one that makes a difference.
const Entry* absorption_modifier(const Entry& document) {
  for (const auto& [key, neutral] : {std::pair{"F", 1.0}, std::pair{"lag", 0.0}}) {
    const Entry* given = document.at("parameters").find(key);
    if (given != nullptr && (given->kind != Entry::Kind::number || given->number != neutral))
      return given;
  }
  return nullptr;
}

/// NONMEM has no depot for zero-order absorption: there RATE = -2 marks the absorbed doses.
void route_by_rate(const Entry& document, const DoseEvent& event, bool tells_infusions,
                   Entry& dose) {
  const Entry* cmt = dose.find("cmt");
  if (cmt != nullptr && cmt->text != "1") return;
  const bool is_absorbed = event.has_modelled_duration || !tells_infusions;
  if (const Entry* modifier = absorption_modifier(document); modifier != nullptr && !is_absorbed) {
    throw InputError(
        fmt::format("{}: RATE: this dose is not absorbed over D1, so the study's {} ({}) would not "
                    "apply to it, but in NONMEM it would; write RATE = -2 and no DUR if it is "
                    "absorbed, or CMT = central if it is intravenous",
                    dose.place, modifier->key, modifier->place));
  }
  dose.put(text_entry("cmt", is_absorbed ? "depot" : "central", dose.place));
}

/// The compartment that all of the study's own doses go into, if they name one.
const Entry* common_compartment(const Entry& doses) {
  const Entry* common = doses.children.empty() ? nullptr : doses.children.front().find("cmt");
  const auto agrees = [common](const Entry& dose) {
    const Entry* own = dose.find("cmt");
    return own != nullptr && own->text == common->text && own->number == common->number;
  };
  return common != nullptr && std::ranges::all_of(doses.children, agrees) ? common : nullptr;
}

Entry dose_list(const Entry& document, const EventTable& table, const Subject& subject) {
  Entry list{.kind = Entry::Kind::list, .key = "dose", .place = table.header_place};
  const Entry* old = document.find("dose");
  const Entry* usual_compartment = old != nullptr ? common_compartment(*old) : nullptr;
  const auto is_infusion = [](const Entry& dose) {
    return dose.find_one({"dur", "rate"}) != nullptr;
  };
  if (old != nullptr && !table.tells_infusions && std::ranges::any_of(old->children, is_infusion)) {
    list.doubts.push_back(table.header_place +
                          ": has no column RATE or DUR, so its doses are not infusions, unlike "
                          "those of the study");
  }
  for (const DoseEvent& event : subject.doses) {
    Entry& dose = list.children.emplace_back(event.keys);
    if (absorbs_at_constant_rate(document)) {
      route_by_rate(document, event, table.tells_infusions, dose);
    } else if (event.has_modelled_duration) {
      throw InputError(dose.place +
                       ": RATE = -2: needs absorption = \"zero-order\" in the study, or a column "
                       "DUR with the duration");
    }
    if (usual_compartment != nullptr && dose.find("cmt") == nullptr) dose.put(*usual_compartment);
  }
  return list;
}

Entry time_list(const EventTable& table, const Subject& subject) {
  Entry list{
      .kind = Entry::Kind::list, .key = "times", .place = table.header_place, .overridden = true};
  for (const SampleEvent& sample : subject.samples) {
    list.children.push_back(
        {.kind = Entry::Kind::number, .place = sample.place, .number = sample.time});
  }
  return list;
}

/// In a study, a sample at the time of a bolus comes after it. In a table it comes before, unless
/// its row is below that of the dose.
void move_troughs(Entry& document, const Protocol& study, const Subject& subject) {
  std::set<std::string_view> before_any_dose;
  for (const SampleEvent& sample : subject.samples) {
    if (!sample.follows_dose) before_any_dose.insert(sample.place);
  }
  Entry* times = table_in(document, "design").find("times");
  if (times == nullptr) return;
  const Grid finest(std::pow(10, -time_decimals(study)));
  for (Entry& time : times->children) {
    if (!before_any_dose.contains(time.place) || !jumps_at(time.number, study)) continue;
    const double trough = finest.around(time.number).lower;
    if (trough < study.design.window.lower) {
      time.refuse(
          "comes before the bolus at that time, and so before design.window; drop the row, or move "
          "it below that of the dose");
    }
    time.doubts.push_back(time.about(fmt::format(
        "is read as {}, just before the bolus, since no row above it gives a dose at that time",
        trough)));
    time.number = trough;
  }
}

}  // namespace

Entry with_events(Entry document, const EventTable& table, const Subject& subject,
                  std::span<const Override> overrides) {
  // How the table is read depends on the model, its parameters and the units, so changes to those
  // come first.
  std::vector<Override> early;
  std::vector<Override> late;
  for (const Override& change : overrides) {
    const std::string path = lower_case(change.path);
    const bool is_early =
        path.starts_with("model") || path.starts_with("parameters") || path.starts_with("units");
    (is_early ? early : late).push_back(change);
  }
  document = changed(std::move(document), early);

  document.doubts.insert(document.doubts.end(), table.doubts.begin(), table.doubts.end());
  for (const std::string& unit : table.time_units) check_unit(document, "time", unit, table);
  for (const std::string& unit : table.amount_units) check_unit(document, "amount", unit, table);
  check_proviso(document, table.proviso);
  const Entry own_doses = document.find("dose") != nullptr ? document.at("dose") : Entry{};
  if (!subject.doses.empty()) document.put(dose_list(document, table, subject));
  if (!subject.samples.empty()) {
    table_in(document, "design").put(time_list(table, subject));
    table_in(document, "design").remove("samples");
  }
  document = changed(std::move(document), late);
  check_dosed_compartments(document, own_doses, subject);
  const Protocol study = read_study(document, Use::evaluation);
  check_sampled_compartment(document, study, subject);
  move_troughs(document, study, subject);
  return document;
}

}  // namespace lindley::study_impl
