#include "cli/record.hpp"

#include <algorithm>
#include <exception>
#include <utility>

#include <boost/crc.hpp>
#include <fmt/core.h>

#include "lindley/error.hpp"
#include "lindley/version.hpp"
#include "output/json_text.hpp"
#include "output/text.hpp"
#include "study/standard_form.hpp"
#include "text/text_file.hpp"

namespace lindley::app {
namespace {

constexpr std::size_t most_record_mebibytes = 64;

/// In the order of `Command`.
const Words recorded_commands{"optimize", "evaluate", "compare", "sweep", "diagnose"};
const Words recorded_options{"seed", "tolerance", "samples",  "levels",
                             "from", "to",        "gradient", "times"};

Json json_of(const Entry& entry) {
  if (entry.kind == Entry::Kind::number) return entry.number;
  if (entry.kind == Entry::Kind::flag) return entry.number != 0;
  if (entry.kind != Entry::Kind::table && entry.kind != Entry::Kind::list) return entry.text;
  Json json = entry.kind == Entry::Kind::table ? Json::object() : Json::array();
  for (const Entry& child : entry.children) {
    (json.is_object() ? json[child.key] : json.emplace_back()) = json_of(child);
  }
  return json;
}

// Its times may have come from the command line, where any may be rated: hence `overridden`.
Entry entry_of(const Json& json, const std::string& place) {
  if (json.is_number())
    return {.kind = Entry::Kind::number, .place = place, .number = json.get<double>()};
  if (json.is_boolean())
    return {.kind = Entry::Kind::flag, .place = place, .number = json.get<bool>() ? 1.0 : 0.0};
  if (!json.is_structured())
    return {.kind = Entry::Kind::text, .place = place, .text = json.get<std::string>()};
  Entry entry{.kind = json.is_object() ? Entry::Kind::table : Entry::Kind::list,
              .place = place,
              .overridden = true};
  for (const auto& item : json.items()) {
    entry.children.push_back(entry_of(item.value(), place));
    if (json.is_object()) entry.children.back().key = item.key();
  }
  return entry;
}

/// Under the names that they have on the command line.
Json options_of(const Request& request, const Input& input) {
  Json json{{"seed", request.seed}};
  put_if_set(json, "tolerance", request.tolerance);
  put_if_set(json, "samples", request.samples);
  put_if_set(json, "levels", request.levels);
  put_if_set(json, "from", request.from);
  put_if_set(json, "to", request.to);
  if (request.gradient) json["gradient"] = true;
  if (!input.schedules.empty()) json["times"] = input.schedules;
  return json;
}

/// The command line checks a record's options like any others.
Request request_of(const Json& record) {
  std::vector<std::string> words{"lindley", record.at("command").get<std::string>(), record_name};
  if (std::ranges::count(recorded_commands, words[1]) == 0) {
    throw InputError("command: must be " + alternatives(recorded_commands));
  }
  for (const auto& option : record.at("options").items()) {
    const std::string name = "--" + option.key();
    if (std::ranges::count(recorded_options, option.key()) == 0) {
      throw InputError("options." + excerpt(option.key()) + ": unknown key; " +
                       suggestion(option.key(), recorded_options));
    }
    for (const Json& value : option.value()) {  // a single value counts as a list of one
      const auto spell = [](const Json& number) { return number.dump(); };
      words.push_back(name + "=" + joined(value, spell));
    }
  }
  std::vector<const char*> argv;
  argv.reserve(words.size());
  for (const std::string& word : words) argv.push_back(word.c_str());
  return std::get<Request>(parse_arguments(static_cast<int>(argv.size()), argv.data()));
}

Json parse_record(const std::string& text) {
  Json record = parse_shallow(text);
  if (!record.is_object() || !record.contains("study") || !record.contains("build")) {
    throw InputError(
        "must be a result.json that --out wrote; the output of --json lacks the study");
  }
  if (record.at("format") != json_format) {
    throw InputError(fmt::format("format = {}: this version reads only format {}",
                                 excerpt(record.at("format").dump()), json_format));
  }
  return record;
}

Json this_build() {
  return {{"version", version()},
          {"instruction_set", instruction_set()},
          {"compiler", LINDLEY_COMPILER}};
}

}  // namespace

std::string checksum(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return fmt::format("{:08x}", crc.checksum());
}

Json description_of(const Request& request, const Input& input) {
  return {{"command", recorded_commands.at(static_cast<std::size_t>(request.command))},
          {"study", json_of(input.document)},
          {"options", options_of(request, input)}};
}

std::string record_of(const std::string& result, const Request& request, const Input& input,
                      std::span<const OutputFile> companions) {
  Json record = Json::parse(result);
  record.update(description_of(request, input));
  record["build"] = this_build();
  for (const OutputFile& file : companions)
    record["files"][file.name] = {{"crc32", checksum(file.bytes)}};
  return text_of(record);
}

Request recalled(const Request& repeat) {
  const std::string text = read_text_file(repeat.study, most_record_mebibytes).text;
  Request request;
  Entry study;
  try {
    const Json record = parse_record(text);
    request = request_of(record);
    study = entry_of(record.at("study"), repeat.study);
  } catch (const InputError& error) {
    throw InputError(repeat.study + ": " + error.what());
  } catch (const Json::exception& error) {
    throw InputError(repeat.study + ": is not a valid result.json: " + error.what());
  }
  request.recorded = {repeat.study, standard_form(std::move(study)), text};
  request.json = repeat.json;
  request.out = repeat.out;
  return request;
}

std::optional<std::string> discrepancy(const std::string& result, const Recorded& recorded) {
  const Json then = Json::parse(recorded.text);
  const Json now = Json::parse(result);
  const Words incidental{"version", "seconds", "warnings"};
  std::vector<std::string> keys;
  for (const auto& item : now.items()) {
    const bool counts =
        std::ranges::count(incidental, item.key()) == 0 && then.contains(item.key());
    if (counts && then.at(item.key()) != item.value()) keys.push_back(item.key());
  }
  if (keys.empty()) return {};
  std::string cause = "was it edited, or did max_seconds end the run?";
  if (then.at("build") != this_build())
    cause = "it comes from another build, " + then.at("build").dump();
  if (then.contains("interrupted") && then.at("interrupted") == true)
    cause = "that run was interrupted";
  return fmt::format("this run differs from {} in {}: {}", recorded.path,
                     joined(keys, [](const std::string& key) { return key; }), cause);
}

bool is_from_earlier_run(const std::string& folder, const std::string& name) {
  try {
    const Json record = parse_record(read_bytes(folder + "/" + record_name, most_record_mebibytes));
    return name == record_name ||
           record.at("files").at(name).at("crc32") ==
               checksum(read_bytes(folder + "/" + name, most_record_mebibytes));
  } catch (const std::exception&) {
    return false;  // what cannot be vouched for is somebody else's
  }
}

}  // namespace lindley::app
