#include "files/checkpoint_file.hpp"

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "cli/ranks.hpp"
#include "cli/record.hpp"
#include "files/atomic_file.hpp"
#include "files/report_folder.hpp"
#include "lindley/error.hpp"
#include "output/checksum.hpp"
#include "text/text_file.hpp"

namespace lindley::app {
namespace {

constexpr const char* format_key = "lindley_checkpoint";
constexpr int checkpoint_format = 1;
constexpr std::size_t most_checkpoint_mebibytes = 1024;

/// Without what may change between the parts of one run.
Json run_to_resume(const Request& request, const Input& input) {
  Json run = description_of(request, input);
  Json& study = run["study"];
  study.erase("title");
  if (study.contains("method")) {
    study["method"].erase("max_seconds");
    if (study["method"].empty()) study.erase("method");
  }
  return run;
}

/// Such as "study.parameters.ka.median", or nothing.
std::string first_difference(const Json& a, const Json& b) {
  const Json changes = Json::diff(a, b);
  std::string path = changes.empty() ? "/" : changes[0]["path"].get<std::string>();
  std::ranges::replace(path, '/', '.');
  return path.substr(1);
}

Json json_of(const Trace& trace) {
  Json steps = Json::array();
  for (const Trace::Step& step : trace.steps)
    steps.push_back({step.iteration, step.design, step.rough_eig});
  return {{"stride", trace.stride}, {"steps", steps}};
}

Trace trace_of(const Json& json) {
  Trace trace{.stride = std::max<std::uint64_t>(1, json.at("stride"))};
  for (const Json& step : json.at("steps"))
    trace.steps.push_back({step.at(0), step.at(1), step.at(2)});
  return trace;
}

/// Throws InputError, without the file's name.
Json parse_checkpoint(const std::string& bytes) {
  Json content = parse_shallow(bytes, false);
  if (content.is_discarded()) throw InputError("is cut off or damaged, or is no checkpoint");
  if (!content.contains(format_key)) throw InputError("is no checkpoint");
  if (content[format_key] != checkpoint_format) {
    throw InputError("has format " + excerpt(content[format_key].dump()) +
                     ", but this version reads only format " + std::to_string(checkpoint_format));
  }
  const Json stated = content["crc32"];
  content.erase("crc32");
  if (stated != checksum(content.dump())) throw InputError("is damaged: its checksum is wrong");
  return content;
}

}  // namespace

CheckpointFile::CheckpointFile(const Request& request, const Input& input)
    : request_(request), has_time_limit_(input.study.settings.options.limits.seconds) {
  if (!request.checkpoint) return;
  const std::string& path = *request.checkpoint;
  content_ = {{format_key, checkpoint_format},
              {"finished", false},
              {"run", run_to_resume(request, input)},
              {"searches", Json::array()},
              {"trace", json_of(trace_)}};
  if (Ranks::is_first()) {
    if (request.out) check_apart(path, *request.out);
    check_writable(path);
    lock_.emplace(path, path);
  }
  if (Ranks::any(std::filesystem::exists(path))) {
    request.resume ? resume() : check_replaceable();
  } else if (request.resume) {
    notes_.push_back(path + " did not exist, so the run began from the start");
  }
  Ranks::any(false);  // no rank writes before all have read
}

void CheckpointFile::resume() {
  const std::string& path = *request_.checkpoint;
  const std::string bytes = read_bytes(path, most_checkpoint_mebibytes);
  try {
    const Json stored = parse_checkpoint(bytes);
    const std::string difference = first_difference(stored.at("run"), content_["run"]);
    if (!difference.empty())
      throw InputError("is the checkpoint of another run: " + difference + " differs");
    content_["searches"] = stored.at("searches").get<std::vector<std::string>>();
    content_["trace"] = stored.at("trace");
    trace_ = trace_of(content_["trace"]);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  } catch (const Json::exception& error) {
    throw InputError(path + ": is damaged: " + error.what());
  }
  notes_.push_back("resumed from " + path);
}

void CheckpointFile::check_replaceable() const {
  const std::string& path = *request_.checkpoint;
  if (!Ranks::is_first()) return;
  const std::string bytes = read_bytes(path, most_checkpoint_mebibytes);
  if (bytes.empty()) return;
  Json stored;
  try {
    stored = parse_checkpoint(bytes);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what() + "; delete it, or name another file");
  }
  if (stored["finished"] != true)
    throw InputError(path + ": holds an unfinished run; add --resume to go on, or delete it");
}

Checkpoints CheckpointFile::of_search(std::size_t search) {
  if (!request_.checkpoint) return {};
  Checkpoints checkpoints{
      .save = [this, search](const std::string& checkpoint) { store(search, checkpoint); }};
  checkpoints.every_seconds = request_.checkpoint_every.value_or(checkpoints.every_seconds);
  if (search < content_["searches"].size()) checkpoints.resume = content_["searches"][search];
  return checkpoints;
}

void CheckpointFile::store(std::size_t search, const std::string& checkpoint) {
  Json& searches = content_["searches"];
  if (search < searches.size() && searches[search] == checkpoint) return;
  // Each search of a sweep starts from the result of the one before.
  while (searches.size() > search) searches.erase(searches.size() - 1);
  searches.push_back(checkpoint);
  content_["trace"] = json_of(trace_);
  write();
}

// A full disk must not end a long run.
void CheckpointFile::write() try {
  if (!Ranks::is_first()) return;
  Json sealed = content_;
  sealed["crc32"] = checksum(content_.dump());
  write_atomically(*request_.checkpoint, sealed.dump());
  write_error_.clear();
} catch (const std::system_error& error) {
  write_error_ = error.what();
}

Outcome CheckpointFile::around(const std::function<Outcome()>& run) {
  if (!request_.checkpoint) return run();
  Outcome outcome;
  try {
    outcome = run();
  } catch (const CheckpointError& error) {
    throw InputError(*request_.checkpoint + ": " + error.what());
  }
  const bool is_finished = !outcome.interrupted && !has_time_limit_;
  content_["finished"] = is_finished;
  write();
  outcome.notes.insert(outcome.notes.begin(), notes_.begin(), notes_.end());
  if (lock_ && !lock_->warning().empty()) outcome.warnings.push_back(lock_->warning());
  if (!write_error_.empty()) {
    outcome.warnings.push_back("the checkpoint is out of date: " + write_error_);
  } else if (!is_finished) {
    outcome.notes.push_back("to go on from " + *request_.checkpoint + ", add --resume");
  }
  return outcome;
}

}  // namespace lindley::app
