#pragma once

#include <span>

#include "answers/trace.hpp"
#include "lindley/optimize.hpp"
#include "protocol/study.hpp"

namespace lindley::app {

/// The best design with as many samples as `start`, under the study's constraints. In every design
/// of the result the times are sorted. The way there is noted in `trace`, if there is one.
Optimum search(const Study& study, std::span<const double> start, const OptimizeOptions& options,
               Trace* trace = nullptr);

}  // namespace lindley::app
