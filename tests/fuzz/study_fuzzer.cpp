// A libFuzzer target for the study and table readers, --set, JSON and the expression parser. Any
// input may be refused with an InputError. Nothing else may go wrong.
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "equations/compile.hpp"
#include "lindley/error.hpp"
#include "output/echo.hpp"
#include "output/json_text.hpp"
#include "protocol/problem.hpp"
#include "read/read.hpp"
#include "table/with_events.hpp"

namespace {

using namespace lindley;

/// Compiles the text as a formula, and runs every tape of it.
void try_expression(std::string_view text) {
  const auto refuse = [](const std::string& rule) { throw InputError(rule); };
  const Response response =
      equations::compile_formula(equations::resolve({.observe = {"", std::string(text), refuse},
                                                     .uncertain = {"a", "b"},
                                                     .known = {{"c", 2}}}),
                                 1);
  std::vector<Row> rows(9);
  rows[0].lanes.fill(0.5);
  const Rows all = rows;
  const double time = 1.5;
  response->evaluator()->evaluate({batch_size,
                                   all.first(2),
                                   {&time, 1},
                                   all.subspan(2, 1),
                                   all.subspan(3, 1),
                                   all.subspan(4, 2),
                                   all.last(3)});
}

void try_study(std::string_view text) {
  const study_impl::Protocol study = study_impl::read_study(
      study_impl::parse_document(study_impl::decode(text, "fuzz.toml").text, "fuzz.toml"),
      study_impl::Use::search);
  study_impl::echo(study);
  study_impl::problem_of(study);
}

void try_table(std::string_view bytes) {
  static const study_impl::Entry study =
      study_impl::read_document(LINDLEY_STUDIES "/infusion-steady-state.toml");
  const study_impl::EventTable table =
      study_impl::read_events(study_impl::decode(bytes, "fuzz.csv"));
  study_impl::with_events(study, table, table.subjects.back(), {});
}

void try_override(std::string_view text) {
  study_impl::changed({}, std::vector<study_impl::Override>{{"model.define", std::string(text)}});
}

void try_json(std::string_view text) {
  study_impl::text_of(study_impl::parse_shallow(std::string(text), false));
}

/// It takes hundreds of kilobytes to overflow a stack, and mutations never build so long a pattern.
/// So a short piece between two bytes 0x01 stands for as many copies as fill 400 kB.
std::string stretched(std::string_view bytes) {
  constexpr std::size_t length = 400'000;
  const std::size_t first = bytes.find('\1');
  const std::size_t last = bytes.find('\1', first + 1);
  if (last == bytes.npos || last == first + 1) return std::string(bytes);
  std::string text(bytes.substr(0, first));
  while (text.size() < length) text += bytes.substr(first + 1, last - first - 1);
  return text.append(bytes.substr(last + 1));
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input = stretched({reinterpret_cast<const char*>(data), size});
  for (const auto attempt : {try_expression, try_study, try_override, try_table, try_json}) {
    try {
      attempt(input);
    } catch (const InputError&) {
      continue;
    }
  }
  return 0;
}
