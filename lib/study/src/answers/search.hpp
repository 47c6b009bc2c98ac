#pragma once

#include <span>

#include "answers/trace.hpp"
#include "lindley/optimize.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

/// The best design with as many samples as `start`, under the study's constraints. In every design
/// of the result and of the progress the times are sorted. The way there is noted in `trace`, if
/// there is one.
Optimum search(const Protocol& study, std::span<const double> start, const OptimizeOptions& options,
               Trace* trace = nullptr);

}  // namespace lindley::study_impl
