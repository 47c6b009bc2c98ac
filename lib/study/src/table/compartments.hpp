// A table numbers its compartments as some other model did. These checks find where that numbering,
// or a route in words, contradicts the study. Both throw InputError.
#pragma once

#include "protocol/protocol.hpp"
#include "table/events.hpp"

namespace lindley::study_impl {

/// `document` has the subject's doses already, and `own_doses` are those that they replaced.
void check_dosed_compartments(Entry& document, const Entry& own_doses, const Subject& subject);

void check_sampled_compartment(Entry& document, const Protocol& study, const Subject& subject);

}  // namespace lindley::study_impl
