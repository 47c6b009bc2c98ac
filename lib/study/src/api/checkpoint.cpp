#include "api/checkpoint.hpp"

#include <algorithm>
#include <utility>

#include "lindley/study.hpp"
#include "output/checksum.hpp"
#include "text/spelling.hpp"

namespace lindley::study_impl {
namespace {

constexpr const char* format_key = "lindley_checkpoint";
constexpr int checkpoint_format = 1;

/// Without what may change between the parts of one run.
Json run_to_resume(Json run) {
  Json& study = run["study"];
  study.erase("title");
  if (study.contains("method")) {
    study["method"].erase("max_seconds");
    if (study["method"].empty()) study.erase("method");
  }
  return run;
}

/// Such as "study.parameters.ka.median" or "study.dose.1.amt", or nothing.
std::string first_difference(const Json& a, const Json& b) {
  const Json changes = Json::diff(a, b);
  if (changes.empty()) return "";
  std::string path;
  for (Json::json_pointer at(changes[0]["path"]); !at.empty(); at.pop_back()) {
    const bool is_item = a.at(at.parent_pointer()).is_array() && at.back() != "-";
    path.insert(0, "." + (is_item ? std::to_string(std::stoul(at.back()) + 1) : at.back()));
  }
  return path.empty() ? "everything" : path.substr(1);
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

Json parse_checkpoint(const std::string& text) try {
  Json content = parse_shallow(text, false);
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
} catch (const InputError& error) {
  throw CheckpointError(error.what());
}

}  // namespace

RunCheckpoint::RunCheckpoint(const Checkpoints& wanted, Json description) : wanted_(wanted) {
  content_ = {{format_key, checkpoint_format},
              {"finished", false},
              {"run", run_to_resume(std::move(description))},
              {"searches", Json::array()},
              {"trace", json_of(trace_)}};
  if (wanted.resume) resume(*wanted.resume);
}

void RunCheckpoint::resume(const std::string& text) try {
  const Json stored = parse_checkpoint(text);
  const std::string difference = first_difference(stored.at("run"), content_["run"]);
  if (!difference.empty())
    throw CheckpointError("is the checkpoint of another run: " + difference + " differs");
  content_["searches"] = stored.at("searches").get<std::vector<std::string>>();
  content_["trace"] = stored.at("trace");
  trace_ = trace_of(content_["trace"]);
} catch (const Json::exception& error) {
  throw CheckpointError(std::string("is damaged: ") + error.what());
}

Checkpoints RunCheckpoint::of_search(std::size_t search) {
  Checkpoints own{.every_seconds = wanted_.every_seconds};
  if (wanted_.save) own.save = [this, search](const std::string& text) { store(search, text); };
  if (search < content_["searches"].size()) own.resume = content_["searches"][search];
  return own;
}

void RunCheckpoint::store(std::size_t search, const std::string& checkpoint) {
  Json& searches = content_["searches"];
  if (search < searches.size() && searches[search] == checkpoint) return;
  // Each search of a sweep starts from the result of the one before.
  while (searches.size() > search) searches.erase(searches.size() - 1);
  searches.push_back(checkpoint);
  content_["trace"] = json_of(trace_);
  save();
}

void RunCheckpoint::close(bool finished) {
  content_["finished"] = finished;
  if (wanted_.save) save();
}

void RunCheckpoint::save() const {
  Json sealed = content_;
  sealed["crc32"] = checksum(content_.dump());
  wanted_.save(sealed.dump());
}

}  // namespace lindley::study_impl

bool lindley::study::is_finished(const std::string& checkpoint) {
  return study_impl::parse_checkpoint(checkpoint)["finished"] == true;
}
