// The readers of the study file's tables. Each throws InputError.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "document/entry.hpp"
#include "protocol/protocol.hpp"
#include "read/read.hpp"

namespace lindley::study_impl {

/// [parameters] and [[correlation]], whatever model they are for.
Parameters read_parameters(const Entry& document);

/// The position of the uncertain parameter that an entry names.
std::size_t position_of(const Entry& name, const std::vector<Parameter>& uncertain);

/// Adds each [[dose]] to the study, all but its `cmt`, and returns their tables.
std::span<const Entry> read_doses(const Entry& document, Protocol& study);

/// [model] and [[dose]], given the study's parameters and noise: a built-in model, or equations.
void read_pk_model(const Entry& document, Protocol& study);
void read_equations(const Entry& document, Protocol& study);

/// [design], given the study's parameters, model and noise.
Design read_design(const Entry& table, Protocol study, Use use);

/// The parts of [design]. The last two need the study's window too.
Interval read_window(const Entry& entry);
double read_time(const Entry& entry, const Protocol& study);
Constraints read_constraints(const Entry& table, const Protocol& study);

/// [method].
Settings read_method(const Entry& table);

}  // namespace lindley::study_impl
