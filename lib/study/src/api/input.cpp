#include "api/input.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "lindley/error.hpp"
#include "table/with_events.hpp"

namespace lindley::study_impl {
namespace {

constexpr std::size_t most_schedules = 100;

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

Input input_of(Entry document, Use use) {
  Protocol study = read_study(document, use);
  return {std::move(document), std::move(study)};
}

/// The schedules of a comparison: each subject of each table, then each --times, under one dosing.
class Contest {
 public:
  Contest(const Source& source, std::span<const std::vector<double>> given)
      : source_(source), given_(given) {
    for (const EventTable& table : source.tables) {
      for (const Subject& subject : table.subjects) admit(table, subject);
    }
    const std::size_t count = entrants_.size() + given.size();
    if (count == 0 || count > most_schedules) {
      throw InputError(
          fmt::format("compare needs 1 to {} schedules from --times and --table, not {}",
                      most_schedules, count));
    }
  }

  Input read() && {
    if (entrants_.size() + given_.size() == 1) enter(dosed({}));
    for (auto& [table, subject] : entrants_) {
      if (dosing_table_ != nullptr) subject.doses = dosing_.doses;
      enter(with_events(source_.document, *table, subject, source_.overrides));
    }
    for (const std::vector<double>& times : given_) enter(dosed({change_of_times(times)}));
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
  [[nodiscard]] Entry dosed(std::initializer_list<Override> times) const {
    std::vector<Override> overrides = source_.overrides;
    overrides.insert(overrides.end(), times.begin(), times.end());
    return dosing_table_ == nullptr
               ? changed(source_.document, overrides)
               : with_events(source_.document, *dosing_table_, dosing_, overrides);
  }

  void enter(Entry document) {
    input_ = input_of(std::move(document), Use::evaluation);
    schedules_.push_back(input_.study.design.times);
    for (const std::string& doubt : input_.study.doubts) {
      if (std::ranges::count(doubts_, doubt) == 0) doubts_.push_back(doubt);
    }
  }

  const Source& source_;
  std::span<const std::vector<double>> given_;
  std::vector<std::pair<const EventTable*, Subject>> entrants_;
  const EventTable* dosing_table_ = nullptr;
  Subject dosing_;
  Input input_;
  std::vector<std::vector<double>> schedules_;
  std::vector<std::string> doubts_;
};

}  // namespace

Override change_of_times(std::span<const double> times) {
  std::string list;
  for (const double time : times) list += fmt::format("{:.17e},", time);
  return {"design.times", "[" + list + "]", "--times"};
}

Input read_input(const Source& source, Use use) {
  if (source.tables.empty()) return input_of(changed(source.document, source.overrides), use);
  if (source.tables.size() > 1)
    throw InputError(source.tables[1].name + ": only a comparison takes more than one table");
  const Source::Table& table = source.tables.front();
  const Subject& first = table.subjects.front();
  for (const Subject& other : table.subjects) {
    if (has_same_doses(first, other) && has_same_samples(first, other)) continue;
    throw InputError(fmt::format(
        "{0}: ID {1} and ID {2} differ in their doses or times, but a study is about one subject; "
        "choose one, as with --id {1}",
        table.name, excerpt(first.id), excerpt(other.id)));
  }
  return input_of(with_events(source.document, table, first, source.overrides), use);
}

Input read_comparison(const Source& source, std::span<const std::vector<double>> schedules) {
  return Contest(source, schedules).read();
}

}  // namespace lindley::study_impl
