#include "cli/input.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"
#include "read/read.hpp"
#include "table/with_events.hpp"

namespace lindley::app {
namespace {

constexpr std::size_t most_schedules = 100;
constexpr std::size_t most_table_mebibytes = 16;

bool has_same_values(const Entry& a, const Entry& b) {
  return a.key == b.key && a.number == b.number && a.text == b.text &&
         std::ranges::equal(a.children, b.children, has_same_values);
}

bool has_same_doses(const Subject& a, const Subject& b) {
  return std::ranges::equal(a.doses, b.doses, [](const DoseEvent& one, const DoseEvent& other) {
    return has_same_values(one.keys, other.keys) &&
           one.has_modelled_duration == other.has_modelled_duration;
  });
}

bool has_same_samples(const Subject& a, const Subject& b) {
  return std::ranges::equal(
      a.samples, b.samples, [](const SampleEvent& one, const SampleEvent& other) {
        return one.time == other.time && one.follows_dose == other.follows_dose;
      });
}

EventTable read_table(const std::string& path, const Request& request) {
  return read_events(read_text_file(path, most_table_mebibytes), request.id);
}

Input input_of(Entry document, Use use) {
  Study study = read_study(document, use);
  return {std::move(document), std::move(study)};
}

Input read_one_design(const Entry& document, const Request& request, Use use) {
  if (request.tables.empty()) return input_of(changed(document, request.overrides), use);
  const EventTable table = read_table(request.tables.front(), request);
  const Subject& first = table.subjects.front();
  for (const Subject& other : table.subjects) {
    if (has_same_doses(first, other) && has_same_samples(first, other)) continue;
    throw InputError(fmt::format(
        "{0}: ID {1} and ID {2} differ in their doses or times, but a study is about one subject; "
        "choose one, as with --id {1}",
        request.tables.front(), excerpt(first.id), excerpt(other.id)));
  }
  return input_of(with_events(document, table, first, request.overrides), use);
}

/// The schedules of a comparison: each subject of each table, then each --times, under one dosing.
class Contest {
 public:
  Contest(const Entry& document, const Request& request) : document_(document), request_(request) {
    for (const std::string& path : request.tables) tables_.push_back(read_table(path, request));
    for (const EventTable& table : tables_) {
      for (const Subject& subject : table.subjects) admit(table, subject);
    }
    const std::size_t count = entrants_.size() + request.schedules.size();
    if (count == 0 || count > most_schedules) {
      throw InputError(
          fmt::format("compare needs 1 to {} schedules from --times and --table, not {}",
                      most_schedules, count));
    }
  }

  Input read() && {
    if (entrants_.size() + request_.schedules.size() == 1) enter(dosed({}));
    for (auto& [table, subject] : entrants_) {
      if (dosing_table_ != nullptr) subject.doses = dosing_.doses;
      enter(with_events(document_, *table, subject, request_.overrides));
    }
    for (const Override& times : request_.schedules) enter(dosed({&times, 1}));
    input_.schedules = std::move(schedules_);
    input_.study.doubts = std::move(doubts_);
    return std::move(input_);
  }

 private:
  void admit(const EventTable& table, const Subject& subject) {
    if (!subject.samples.empty()) entrants_.emplace_back(&table, subject);
    if (subject.doses.empty()) return;
    if (dosing_table_ == nullptr) {
      dosing_table_ = &table;
      dosing_.doses = subject.doses;
    } else if (!has_same_doses(dosing_, subject)) {
      throw InputError(fmt::format(
          "{}: these doses differ from those at {}, but the schedules of a comparison share theirs",
          subject.doses.front().keys.place, dosing_.doses.front().keys.place));
    }
  }

  /// The study under the tables' doses.
  [[nodiscard]] Entry dosed(std::span<const Override> times) const {
    std::vector<Override> overrides = request_.overrides;
    overrides.insert(overrides.end(), times.begin(), times.end());
    return dosing_table_ == nullptr ? changed(document_, overrides)
                                    : with_events(document_, *dosing_table_, dosing_, overrides);
  }

  void enter(Entry document) {
    input_ = input_of(std::move(document), Use::evaluation);
    schedules_.push_back(input_.study.design.times);
    for (const std::string& doubt : input_.study.doubts) {
      if (std::ranges::count(doubts_, doubt) == 0) doubts_.push_back(doubt);
    }
  }

  const Entry& document_;
  const Request& request_;
  std::vector<EventTable> tables_;
  std::vector<std::pair<const EventTable*, Subject>> entrants_;
  const EventTable* dosing_table_ = nullptr;
  Subject dosing_;
  Input input_;
  std::vector<std::vector<double>> schedules_;
  std::vector<std::string> doubts_;
};

}  // namespace

Input read_input(const Request& request) {
  const Entry document = request.recorded ? request.recorded->study : read_document(request.study);
  if (request.command == Command::compare) return Contest(document, request).read();
  const bool searches = request.command == Command::optimize || request.command == Command::sweep;
  return read_one_design(document, request, searches ? Use::search : Use::evaluation);
}

}  // namespace lindley::app
