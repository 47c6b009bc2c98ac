// result.json: a result's JSON, and all that it takes to get the same again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "api/input.hpp"
#include "output/json_text.hpp"
#include "report/report.hpp"

namespace lindley::study_impl {

/// A command, and those of its options that decide its numbers.
struct Question {
  const char* command;
  std::uint64_t seed;
  std::optional<double> tolerance{};
  std::optional<std::uint64_t> samples{};
  std::optional<std::size_t> levels{}, from{}, to{};
  bool gradient = false;
};

/// The command, study and options of a run.
Json description_of(const Question& question, const Input& input);

/// `companions` are the files that go into the same folder.
study::File record_of(Json result, const Json& description,
                      std::span<const study::File> companions);

}  // namespace lindley::study_impl
