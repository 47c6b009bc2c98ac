#include "optimize/resume/journal.hpp"

#include <string>
#include <utility>

#include "optimize/resume/identity.hpp"

namespace lindley::detail {
namespace {

/// The stages of a search on ODEs hold numbers that today's solver would not give, and so does the
/// last record of its identity. Such a search begins again, from its best design.
std::vector<Record> from_format_1(std::vector<Record> records, std::span<const Record> identity,
                                  bool is_model_exact) {
  if (records.size() <= identity.size()) return records;
  Record origin{"origin"};
  if (!is_model_exact) {
    records.resize(identity.size() + 1);
    records[identity.size() - 1] = identity.back();
    origin.numbers = records.back().numbers;
  }
  records.insert(records.begin() + std::ssize(identity), std::move(origin));
  return records;
}

}  // namespace

Journal::Journal(const Checkpoints& settings, const Supervisor& supervisor, Fields common,
                 const std::function<std::vector<Record>()>& identity, bool is_model_exact)
    : settings_(settings), supervisor_(supervisor), common_(std::move(common)) {
  if (!settings.save && !settings.resume) return;
  StoredRecords stored;
  if (settings.resume) stored = read_checkpoint(*settings.resume);
  records_ = identity();
  design_record_ = records_.size() + 1;
  next_stage_ = design_record_ + 1;
  if (settings.resume) {
    if (stored.format == 1)
      stored.records = from_format_1(std::move(stored.records), records_, is_model_exact);
    check_identity(records_, stored.records);
    records_ = std::move(stored.records);
  }
  if (records_.size() < design_record_) records_.push_back({"origin"});
  if (records_.size() == design_record_) records_.push_back({"design"});
  save();  // a place that cannot be written shows before the work
}

std::optional<std::vector<double>> Journal::numbers_of(std::size_t record) const {
  if (records_.empty() || records_[record].numbers.empty()) return std::nullopt;
  return records_[record].numbers;
}

std::optional<std::vector<double>> Journal::origin() const {
  return numbers_of(design_record_ - 1);
}

std::optional<std::vector<double>> Journal::design() const { return numbers_of(design_record_); }

std::function<void()> Journal::open(std::string_view name, Fields fields) {
  if (records_.empty()) return [] {};
  const std::size_t stage = next_stage_++;
  // Once a search is cut short, it winds down in a way that a whole one would not.
  if (supervisor_.interrupted()) {
    finish();
    return [] {};
  }

  if (stage == records_.size()) records_.push_back({std::string(name)});
  if (records_[stage].name != name)
    throw CheckpointError("the checkpoint does not fit this search");
  if (!records_[stage].numbers.empty()) {
    Archive archive = Archive::restoring(records_[stage].numbers);
    common_(archive);
    fields(archive);
    archive.finish();
  }
  return [this, stage, fields = std::move(fields)] { note(stage, fields); };
}

void Journal::note(std::size_t stage, const Fields& fields) {
  if (!settings_.save) return;
  if (supervisor_.interrupted()) return finish();
  records_[design_record_].numbers = supervisor_.last_design();
  records_[stage].numbers.clear();
  Archive archive = Archive::storing(records_[stage].numbers);
  common_(archive);
  fields(archive);
  if (since_saved_.seconds() >= settings_.every_seconds) save();
}

void Journal::finish() {
  if (!std::exchange(finished_, true)) save();
}

void Journal::save() {
  if (settings_.save) settings_.save(write_checkpoint(records_));
  since_saved_ = {};
}

}  // namespace lindley::detail
