#pragma once

#include <span>

#include "document/document.hpp"
#include "table/events.hpp"

namespace lindley::study_impl {

/// The study with a subject's doses and samples in place of its own, where the subject has any.
/// The overrides have the last word. Throws InputError.
Entry with_events(Entry document, const EventTable& table, const Subject& subject,
                  std::span<const Override> overrides);

}  // namespace lindley::study_impl
