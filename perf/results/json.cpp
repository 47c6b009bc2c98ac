#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "lindley/error.hpp"
#include "results/formats.hpp"

namespace lindley::perf {

// JSON has no NaN, and the writer turns it into null.
void to_json(nlohmann::json& json, const Record& row) {
  json = {{"labels", row.labels}, {"values", row.values}, {"note", row.note}};
}

void from_json(const nlohmann::json& json, Record& row) {
  json.at("labels").get_to(row.labels);
  json.at("note").get_to(row.note);
  for (const nlohmann::json& value : json.at("values")) {
    row.values.push_back(value.is_null() ? NAN : value.get<double>());
  }
}

// NOLINTNEXTLINE(modernize-avoid-c-arrays)
NLOHMANN_JSON_SERIALIZE_ENUM(Better, {{Better::neither, "neither"},
                                      {Better::lower, "lower"},
                                      {Better::higher, "higher"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Column, name, better, timed, digits)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Chart, x, y, log_y)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Table, name, title, labels, columns, charts, printed, method,
                                   rows)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Machine, processor, instruction_set, threads)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Run, version, started, machine, quick, tables)

namespace {

constexpr const char* format_key = "lindley_perf";
constexpr int format_version = 1;

void check_shape(const Table& table, const std::string& place) {
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    const Record& row = table.rows[r];
    if (row.labels.size() == table.labels.size() && row.values.size() == table.columns.size())
      continue;
    throw InputError(
        fmt::format("{}: row {} of the table {} has {} labels and {} values; it needs {} and {}",
                    place, r + 1, table.name, row.labels.size(), row.values.size(),
                    table.labels.size(), table.columns.size()));
  }
}

}  // namespace

std::string to_json(const Run& run) {
  nlohmann::json json = run;
  json[format_key] = format_version;
  return json.dump(1) + "\n";
}

Run run_from_json(const std::string& text, const std::string& place) try {
  auto json = nlohmann::json::parse(text);
  // As a number, since printing or copying a nested value recurses.
  if (const double format = json.at(format_key); format != format_version) {
    throw InputError(fmt::format("{}: {} is {}; this program reads only {}", place, format_key,
                                 format, format_version));
  }
  for (nlohmann::json& table : json.at("tables")) table.emplace("method", 1);  // 0.1 wrote none
  auto run = json.get<Run>();
  for (const Table& table : run.tables) check_shape(table, place);
  return run;
} catch (const nlohmann::json::exception& error) {
  throw InputError(fmt::format("{}: not a saved run of the benchmarks: {}", place, error.what()));
}

}  // namespace lindley::perf
