#include "cli/record.hpp"

#include <fmt/format.h>

#include "lindley/error.hpp"
#include "lindley/version.hpp"
#include "output/checksum.hpp"

namespace lindley::app {
namespace {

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

/// Under the names in `recorded_options`.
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

}  // namespace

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

}  // namespace lindley::app
