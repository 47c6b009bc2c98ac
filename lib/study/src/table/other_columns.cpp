#include "table/other_columns.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"

namespace lindley::study_impl {
namespace {

/// An event with its cell in one column.
struct Labelled : EventRow {
  std::string label;
};

using Labels = std::vector<Labelled>;

Labels only(const Labels& labels, bool doses) {
  Labels some;
  std::ranges::copy_if(labels, std::back_inserter(some),
                       [doses](const Labelled& event) { return event.is_dose == doses; });
  return some;
}

std::size_t distinct_count(const Labels& labels) {
  std::set<std::string_view> distinct;
  for (const Labelled& event : labels) distinct.insert(event.label);
  return distinct.size();
}

bool has_fractions(const Labels& labels) {
  return std::ranges::any_of(labels, [](const Labelled& event) {
    if (event.label.find_first_of(".-") == std::string::npos) return false;
    const auto number = plain_number(event.label);
    return number && *number != std::floor(*number);
  });
}

/// Words, or whole numbers that count from a small one. Measurements are seldom so.
bool are_codes(const Labels& labels) {
  double least = HUGE_VAL;
  for (const Labelled& event : labels) {
    least = std::min(least, std::abs(plain_number(event.label).value_or(HUGE_VAL)));
  }
  return !has_fractions(labels) && (least < 10 || std::isinf(least));
}

/// One column over some rows, and the words to refuse it with.
struct ColumnView {
  ColumnView(const Records& all, std::size_t at, std::span<const EventRow> events)
      : records(all), position(at) {
    labels.reserve(events.size());
    for (const EventRow& event : events) labels.push_back({event, all.code_at(event.row, at)});
  }

  [[nodiscard]] std::string contrast(const Labelled& event, const Labelled& other,
                                     std::string_view rule) const {
    return records.about(
        event.row, position,
        fmt::format("differs from {} at {}, {}", other.label.empty() ? "." : excerpt(other.label),
                    records.place(other.row), rule));
  }

  [[noreturn]] void refuse(const Labelled& event, const Labelled& other,
                           std::string_view rule) const {
    throw InputError(contrast(event, other, rule));
  }

  const Records& records;
  std::size_t position;
  Labels labels;
};

// Routes and outputs.

void check_one_output(const ColumnView& column) {
  const Labels samples = only(column.labels, false);
  for (const Labelled& sample : samples) {
    if (sample.label == samples.front().label) continue;
    column.refuse(sample, samples.front(),
                  "but a study observes one quantity; keep the samples of one output, or drop the "
                  "column if they all measure the same");
  }
}

/// Doses may differ in such a column as far as CMT, or a RATE of -2, sends them different ways.
void check_one_route(const ColumnView& column) {
  std::map<std::pair<std::string, bool>, const Labelled*> firsts;
  for (const Labelled& dose : column.labels) {
    if (!dose.is_dose) continue;
    const std::pair way{column.records.code(dose.row, Column::cmt),
                        column.records.number(dose.row, Column::rate) == -2};
    const Labelled& first = *firsts.emplace(way, &dose).first->second;
    if (dose.label == first.label) continue;
    column.refuse(dose, first,
                  "but both doses would take the same route; give each its compartment in a column "
                  "CMT, or drop the column if they are of one drug and go one way");
  }
}

void check_route_or_output(const ColumnView& column, Aspect aspect) {
  // With no doses in the table, the samples alone show that there were two routes.
  if (aspect == Aspect::output || std::ranges::none_of(column.labels, &Labelled::is_dose)) {
    check_one_output(column);
  }
  check_one_route(column);
}

// Days and occasions.

/// An event, and how many days, weeks or occasions it lies after the first.
struct Dated {
  const Labelled* event;
  double count;
};

/// The number in "8", "D8" or "Day 8 predose".
std::optional<double> day_number(std::string_view label) {
  const std::size_t start = std::min(label.find_first_of("-0123456789"), label.size());
  return plain_number(start == 0 ? label : label.substr(start, label.find(' ', start) - start));
}

/// In the order of TIME. Dates and occasions are counted as they come: each is at least one more.
std::vector<Dated> dated(const Labels& labels, Aspect aspect) {
  const bool are_numbers =
      aspect == Aspect::calendar && std::ranges::all_of(labels, [](const Labelled& event) {
        return event.label.empty() || day_number(event.label);
      });
  std::map<std::string_view, double> ranks;
  std::vector<Dated> events;
  for (const Labelled& event : labels) {
    const std::string_view date = date_in(event.label);
    if (event.label.empty()) {  // as under a merged cell
      if (!events.empty()) events.push_back({&event, events.back().count});
    } else if (are_numbers) {
      events.push_back({&event, std::floor(day_number(event.label).value_or(0))});
    } else {
      const auto next = static_cast<double>(ranks.size());
      events.push_back(
          {&event,
           ranks.emplace(date.empty() ? std::string_view(event.label) : date, next).first->second});
    }
  }
  std::ranges::sort(events, {}, [](const Dated& one) {
    return std::tuple(one.event->time, one.count, one.event->row);
  });
  return events;
}

/// TIME starts with a dose at 0, and then only rises. A TIME that started
/// again with each occasion would have another dose at 0, or go back.
bool runs_on_from_a_dose(const Labels& labels) {
  double latest_dose = -HUGE_VAL;
  for (const Labelled& event : labels) {
    if (!event.is_dose) continue;
    if (event.time <= latest_dose || (std::isinf(latest_dose) && event.time != 0)) return false;
    latest_dose = event.time;
  }
  return latest_dose >= 0 && std::ranges::is_sorted(labels, {}, &Labelled::time);
}

/// TIME runs on through the days if it never falls as they rise, passes the length of one, and lags
/// behind them by at most half of one. Occasions are taken to be a day or more apart.
TimeProviso check_one_clock(const ColumnView& column, const ColumnKind& kind) {
  std::vector<Dated> events = dated(column.labels, kind.aspect);
  if (events.empty()) return {};
  const std::string rule = fmt::format(
      "but TIME does not seem to run on from one {}; count TIME from one start for all "
      "of a subject's rows{}, and drop the column",
      kind.aspect == Aspect::calendar ? "to the other" : "occasion to the next",
      kind.aspect == Aspect::calendar ? "" : " or give each occasion an ID of its own");
  const auto fall = std::ranges::adjacent_find(events, std::greater{}, &Dated::count);
  const bool runs_on = runs_on_from_a_dose(column.labels);
  if (fall != events.end()) {
    // The days may start again with each cycle of treatment. Those of the first must still fit.
    const Labelled& again = *std::next(fall)->event;
    if (!runs_on || again.time <= fall->event->time || fall == events.begin())
      column.refuse(*fall->event, again, rule);
    events.erase(std::next(fall), events.end());
  }
  const Dated& first = events.front();
  const Dated& last = events.back();
  if (first.count == last.count) return {};
  if (kind.aspect == Aspect::occasion && runs_on) return {};

  double least_unit = last.event->time > 0 ? kind.seconds / last.event->time : HUGE_VAL;
  const Dated* worst = &last;
  for (const Dated& later : events) {
    if (later.count == first.count) continue;
    const bool skips_zero = first.count < 0 && later.count > 0;  // day 1 may follow day -1
    const double passed = (later.count - first.count - (skips_zero ? 1.5 : 0.5)) * kind.seconds;
    const double elapsed = later.event->time - first.event->time;
    const double unit = elapsed > 0 ? passed / elapsed : HUGE_VAL;
    if (unit <= least_unit) continue;
    least_unit = unit;
    worst = &later;
  }
  if (std::isinf(least_unit)) column.refuse(*worst->event, *first.event, rule);
  return {least_unit, column.contrast(*worst->event, *first.event, rule)};
}

// Columns whose words say nothing.

/// TIME starts again where the column changes.
void check_restarts(const ColumnView& column) {
  const Labels& labels = column.labels;
  if (std::ranges::adjacent_find(labels, {}, &Labelled::label) == labels.end()) return;
  std::map<bool, const Labelled*> previous;
  std::set<double> dose_times;
  double latest = -HUGE_VAL;
  for (const Labelled& event : labels) {
    const Labelled* before = std::exchange(previous[event.is_dose], &event);
    const bool repeats_a_dose =
        event.is_dose && !dose_times.insert(event.time).second && event.time < latest;
    latest = std::max(latest, event.time);
    if (before == nullptr || before->label == event.label) continue;
    if (!repeats_a_dose && (event.is_dose || event.time >= before->time)) continue;
    column.records.refuse(
        event.row, Column::time,
        fmt::format("goes back{} where {} changes from {} to {}; count TIME from one start, give "
                    "each subject and occasion an ID of its own, and keep one output. If the rows "
                    "are only out of order, sort them",
                    repeats_a_dose ? " to the time of an earlier dose" : "",
                    excerpt(column.records.heading(column.position).written),
                    excerpt(before->label), excerpt(event.label)));
  }
}

/// A few values come again and again, and part the samples that share a time.
void check_twins(const ColumnView& column, const Labels& samples) {
  if (2 * distinct_count(samples) > samples.size() + 1) return;
  const auto twin = std::ranges::adjacent_find(column.labels, [](const auto& a, const auto& b) {
    return !a.is_dose && !b.is_dose && a.time == b.time && a.label != b.label;
  });
  if (twin == column.labels.end()) return;
  column.refuse(*std::next(twin), *twin,
                "a sample at the same TIME, so the column seems to tell outputs or occasions "
                "apart; keep the rows of one, or drop the column if they are replicates");
}

/// TIME looks like the hour of the day, and the column like the count of days.
void check_hours_of_days(const ColumnView& column, const Labels& samples) {
  const Labels& labels = column.labels;
  const auto is_hour = [](const Labelled& event) {
    return event.time > 0 && event.time < 24 && plain_number(event.label);
  };
  const auto number = [](const Labelled& event) { return plain_number(event.label); };
  if (samples.empty() || samples.size() == labels.size() || !std::ranges::all_of(labels, is_hour) ||
      !std::ranges::is_sorted(labels, {}, number) || distinct_count(labels) == labels.size() ||
      labels.front().label == labels.back().label) {
    return;
  }
  column.refuse(labels.back(), labels.front(),
                "and TIME could be the hour of a day that this column counts; count TIME from the "
                "first dose, or drop the column if it means something else");
}

/// Returns whether it holds codes that change, though in no way that gives it away.
bool check_unknown(const ColumnView& column) {
  const Labels doses = only(column.labels, true);
  const Labels samples = only(column.labels, false);
  if (distinct_count(doses) < 2 && distinct_count(samples) < 2) return false;
  if (has_fractions(column.labels)) return false;
  check_restarts(column);
  check_twins(column, samples);
  if (!are_codes(column.labels)) return false;
  check_hours_of_days(column, samples);
  // What only doses have, and changes between them, is most likely their route.
  const auto is_blank = [](const Labelled& event) {
    return event.label.empty() || event.label == "0";
  };
  if (!samples.empty() && std::ranges::all_of(samples, is_blank)) check_one_route(column);
  return true;
}

std::vector<std::string> some_values(const Records& records, std::size_t position) {
  constexpr std::size_t enough = 8;
  std::vector<std::string> values;
  for (std::size_t row = 0; row < records.size() && values.size() < enough; ++row) {
    std::string cell = records.code_at(row, position);
    if (!cell.empty() && std::ranges::count(values, cell) == 0) values.push_back(std::move(cell));
  }
  return values;
}

std::string_view assumption_about(Aspect aspect) {
  switch (aspect) {
    case Aspect::calendar:
      return "adds nothing to TIME, which is taken to count from one start";
    case Aspect::occasion:
      return "is taken for a label: TIME runs on, doses add up, and the parameters stay the same";
    case Aspect::route:
      return "chooses no route: a dose goes into its CMT, or else where the study's doses go";
    case Aspect::output:
      return "chooses no output: the samples are taken to be of what the model observes";
    default:
      return "changes within a subject, and is not read; the result is wrong if it tells days, "
             "occasions, routes or outputs apart";
  }
}

}  // namespace

OtherColumns::OtherColumns(const Records& records) : records_(records) {
  for (const std::size_t position : records.other_columns()) {
    const std::vector<std::string> values = some_values(records, position);
    others_.push_back({position, kind_of(records.heading(position), values), values.size() < 2});
  }
}

void OtherColumns::check(std::span<const EventRow> events) {
  for (Other& other : others_) {
    const ColumnKind& kind = other.kind;
    if (kind.aspect == Aspect::harmless) continue;
    const ColumnView column(records_, other.position, events);
    if (distinct_count(column.labels) < 2) continue;
    if (kind.aspect == Aspect::calendar || kind.aspect == Aspect::occasion) {
      TimeProviso proviso = check_one_clock(column, kind);
      if (proviso.least_unit > proviso_.least_unit) proviso_ = std::move(proviso);
      other.changes_within = other.changes_within || !other.is_constant;
    } else if (kind.aspect != Aspect::unknown &&
               (!kind.may_be_measured || are_codes(column.labels))) {
      check_route_or_output(column, kind.aspect);
      other.changes_within = other.changes_within || distinct_count(only(column.labels, true)) > 1;
    } else if (check_unknown(column)) {
      other.changes_within = true;
    }
  }
}

void OtherColumns::check_together(std::span<const EventRow> events) const {
  for (const Other& other : others_) {
    const Aspect aspect = other.kind.aspect;
    if (other.kind.is_certain && (aspect == Aspect::route || aspect == Aspect::output)) {
      check_route_or_output({records_, other.position, events}, aspect);
    }
  }
}

std::optional<StatedRoute> OtherColumns::route(std::size_t row) const {
  for (const Other& other : others_) {
    if (other.kind.aspect != Aspect::route || !other.kind.is_named) continue;
    if (const auto is_in_a_vein = is_intravenous(records_.code_at(row, other.position))) {
      return StatedRoute{*is_in_a_vein, records_.about(row, other.position, "")};
    }
  }
  return {};
}

std::vector<std::string> OtherColumns::doubts() const {
  std::vector<std::string> doubts;
  std::string unused;
  for (const Other& other : others_) {
    const Heading& heading = records_.heading(other.position);
    // With the doses in the study, even one day may be another than that of its first dose.
    const bool may_differ =
        !other.is_constant || (other.kind.aspect == Aspect::calendar && !records_.has(Column::amt));
    if (other.changes_within || (other.kind.is_certain && may_differ)) {
      doubts.push_back(fmt::format("{}: column {} {}", records_.header_place(),
                                   excerpt(heading.written), assumption_about(other.kind.aspect)));
    } else {
      unused += (unused.empty() ? "" : ", ") + heading.name;
    }
  }
  if (unused.empty()) return doubts;
  doubts.push_back(
      fmt::format("{}: these columns are not used: {}", records_.header_place(), excerpt(unused)));
  return doubts;
}

}  // namespace lindley::study_impl
