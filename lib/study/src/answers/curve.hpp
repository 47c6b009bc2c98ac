// What the model predicts under the prior, before any measurement error.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "protocol/protocol.hpp"

namespace lindley::study_impl {

/// The band comes from this many subjects, the same in every run.
inline constexpr std::size_t band_subjects = 2048;

struct CurvePoint {
  double time = 0;
  double typical = 0;  ///< with every parameter at its median
  double lower = 0;    ///< the 5th percentile over the subjects
  double upper = 0;    ///< the 95th
};

using Curve = std::vector<CurvePoint>;

/// At the design's times, in their order. Both throw ModelError, and add to `doubts` if the
/// solution of ODEs cannot be verified.
Curve curve_at(const Protocol& study, std::span<const double> design,
               std::vector<std::string>& doubts);

/// Under the design's dosing, over the whole window, at its own times and enough others to join
/// them by lines.
Curve whole_curve(const Protocol& study, std::span<const double> design,
                  std::vector<std::string>& doubts);

}  // namespace lindley::study_impl
