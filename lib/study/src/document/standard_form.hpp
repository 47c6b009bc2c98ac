// The many ways to type a study, reduced to one, so that its readers need to know only that:
//
//   - keys are in lower case, and a built-in model's parameters are spelt as below. The names in
//     equations keep their case, since `v` and `V` may differ there;
//   - a number, a percentage, true or false in quotes is that value;
//   - every entry knows its path.
#pragma once

#include "document/entry.hpp"

namespace lindley::study_impl {

inline const Words pk_parameter_names{"CL", "ke", "V",  "V1", "Q", "V2",
                                      "Q3", "V3", "ka", "D1", "F", "lag"};

/// Whether the model is written as equations. The document need not be in standard form.
bool has_equations(const Entry& document);

/// Whether the keys of the table at this path are names in equations.
bool keys_keep_case(std::string_view path, bool with_equations);

/// Throws InputError if two keys turn out to be the same.
Entry standard_form(Entry document);

}  // namespace lindley::study_impl
