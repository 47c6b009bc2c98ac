// What a report shows beyond a command's answer. It is computed after the answer and apart from it,
// so it changes none of its numbers, and its failure cannot lose it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "answers/curve.hpp"
#include "answers/trace.hpp"
#include "lindley/diagnose.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

/// The circumstances of a run.
struct Occasion {
  std::uint64_t seed = default_seed;
  bool interrupted = false;
  std::function<bool()> should_stop = [] { return false; };
};

struct Evidence {
  Curve curve{};  ///< empty, like the rest, if it could not be had
  std::optional<Diagnosis> diagnosis{};
  bool is_rating_doubtful = false;  ///< an estimate of `rate` came with a warning
  std::vector<std::string> gaps{};  ///< why something is missing or in doubt

  void add_curve(const Protocol& study, std::span<const double> design);
  void add_diagnosis(const Protocol& study, std::span<const double> design,
                     const Occasion& occasion);
  /// Estimates the EIG at up to eight steps of the trace.
  void rate(Trace& trace, const Protocol& study, const Occasion& occasion);
};

}  // namespace lindley::study_impl
