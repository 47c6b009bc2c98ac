// A study in the library's terms. A design lists the sampling times, then the dose variables.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "lindley/problem.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

Response response_of(const Protocol& study, std::size_t samples);

/// The study's prior, noise and focus around a response.
Problem problem_of(const Protocol& study, Response response);
Problem problem_of(const Protocol& study, std::size_t samples);
Problem problem_of(const Protocol& study);

/// These times, with the dose variables at their starting values.
std::vector<double> design_of(const Protocol& study, std::vector<double> times);

/// The two parts of a design, or of its gradient.
std::span<const double> times_in(std::span<const double> design, const Protocol& study);
std::span<const double> dosing_in(std::span<const double> design, const Protocol& study);

}  // namespace lindley::study_impl
