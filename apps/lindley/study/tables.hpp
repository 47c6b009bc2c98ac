// The readers of the study file's tables. Each throws InputError.
#pragma once

#include "study/entry.hpp"
#include "study/read.hpp"
#include "study/study.hpp"

namespace lindley::app {

/// [parameters] and [[correlation]], whatever model they are for.
Parameters read_parameters(const Entry& document);

/// [model] and [[dose]], and the part that each parameter plays in them.
pk::Model read_pk_model(const Entry& document, const Parameters& parameters);

/// [design], given the study's parameters, model and noise.
Design read_design(const Entry& table, const Study& study, Use use);

/// [method].
Settings read_method(const Entry& table);

}  // namespace lindley::app
