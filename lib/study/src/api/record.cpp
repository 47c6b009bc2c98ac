#include "api/record.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "api/access.hpp"
#include "document/standard_form.hpp"
#include "lindley/version.hpp"
#include "output/checksum.hpp"
#include "output/text.hpp"

namespace lindley::study_impl {
namespace {

constexpr const char* record_name = "result.json";
constexpr std::size_t most_record_mebibytes = 64;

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

std::string command_of(const Json& record) {
  const Words known{"optimize", "evaluate", "compare", "sweep", "diagnose"};
  std::string command = record.at("command");
  if (!is_among(known, command)) throw InputError("command: must be " + alternatives(known));
  return command;
}

std::vector<study::Change> options_of(const Json& record) {
  const Words known{"seed", "tolerance", "samples", "levels", "from", "to", "gradient", "times"};
  std::vector<study::Change> options;
  for (const auto& option : record.at("options").items()) {
    if (!is_among(known, option.key())) {
      throw InputError("options." + excerpt(option.key()) + ": unknown key; " +
                       suggestion(option.key(), known));
    }
    for (const Json& value : option.value()) {  // a single value counts as a list of one
      options.push_back({option.key(), joined(value, [](const Json& it) { return it.dump(); })});
    }
  }
  return options;
}

/// Throws InputError, without the file's name, or Json::exception.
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

Json description_of(const Question& question, const Input& input) {
  Json options{{"seed", question.seed}};
  if (!question.samples) put_if_set(options, "tolerance", question.tolerance);
  put_if_set(options, "samples", question.samples);
  put_if_set(options, "levels", question.levels);
  put_if_set(options, "from", question.from);
  put_if_set(options, "to", question.to);
  if (question.gradient) options["gradient"] = true;
  if (!input.schedules.empty()) options["times"] = input.schedules;
  return {{"command", question.command}, {"study", json_of(input.document)}, {"options", options}};
}

study::File record_of(Json result, const Json& description,
                      std::span<const study::File> companions) {
  result.update(description);
  result["build"] = this_build();
  for (const study::File& file : companions)
    result["files"][file.name] = {{"crc32", checksum(file.bytes)}};
  return {record_name, text_of(result)};
}

}  // namespace lindley::study_impl

namespace lindley::study {

using impl::Json;

Record read_record(const std::string& path) {
  const std::string text = impl::read_text_file(path, impl::most_record_mebibytes).text;
  std::string command;
  std::vector<Change> options;
  impl::Entry document;
  try {
    const Json record = impl::parse_record(text);
    command = impl::command_of(record);
    options = impl::options_of(record);
    document = impl::entry_of(record.at("study"), path);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  } catch (const Json::exception& error) {
    throw InputError(path + ": is not a valid result.json: " + error.what());
  }
  return {path, text, command, Access::study_of({standard_form(std::move(document))}), options};
}

std::optional<std::string> discrepancy(const Result& result, const Record& record) {
  const Json then = impl::parse_shallow(record.json, false);
  const Json now = impl::parse_shallow(result.json(), false);
  if (!then.contains("build") || now.is_discarded())
    throw InputError("only a record from read_record and the result of a question can be compared");
  const impl::Words incidental{"version", "seconds", "threads", "warnings"};
  std::vector<std::string> keys;
  for (const auto& item : now.items()) {
    const bool counts = !impl::is_among(incidental, item.key()) && then.contains(item.key());
    if (counts && then.at(item.key()) != item.value()) keys.push_back(item.key());
  }
  if (keys.empty()) return {};
  std::string cause = "was it edited, or did max_seconds end the run?";
  if (then.at("build") != impl::this_build())
    cause = "it comes from another build, " + then.at("build").dump();
  if (then.contains("interrupted") && then.at("interrupted") == true)
    cause = "that run was interrupted";
  return fmt::format("this run differs from {} in {}: {}", record.path,
                     impl::joined(keys, std::identity{}), cause);
}

bool is_from_earlier_run(const std::string& folder, const std::string& name) try {
  const auto bytes_of = [&](const std::string& file) {
    return impl::read_bytes(std::filesystem::path(folder) / file, impl::most_record_mebibytes);
  };
  const Json record = impl::parse_record(bytes_of(impl::record_name));
  return name == impl::record_name ||
         record.at("files").at(name).at("crc32") == impl::checksum(bytes_of(name));
} catch (const std::exception&) {
  return false;  // what cannot be vouched for is somebody else's
}

}  // namespace lindley::study
