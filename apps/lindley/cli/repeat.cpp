#include "cli/repeat.hpp"

#include <utility>
#include <vector>

#include <fmt/format.h>

#include "cli/record.hpp"
#include "document/standard_form.hpp"
#include "lindley/error.hpp"
#include "output/text.hpp"
#include "text/text_file.hpp"

namespace lindley::app {
namespace {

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

/// The command line checks a record's options like any others.
Request request_of(const Json& record) {
  std::vector<std::string> words{"lindley", record.at("command").get<std::string>(), record_name};
  if (!is_among(recorded_commands, words[1])) {
    throw InputError("command: must be " + alternatives(recorded_commands));
  }
  for (const auto& option : record.at("options").items()) {
    const std::string name = "--" + option.key();
    if (!is_among(recorded_options, option.key())) {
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

}  // namespace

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
  request.idle_cores = repeat.idle_cores;
  request.json = repeat.json;
  request.out = repeat.out;
  request.force = repeat.force;
  return request;
}

std::optional<std::string> discrepancy(const std::string& result, const Recorded& recorded) {
  const Json then = Json::parse(recorded.text);
  const Json now = Json::parse(result);
  const Words incidental{"version", "seconds", "threads", "warnings"};
  std::vector<std::string> keys;
  for (const auto& item : now.items()) {
    const bool counts = !is_among(incidental, item.key()) && then.contains(item.key());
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

}  // namespace lindley::app
