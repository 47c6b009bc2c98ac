#pragma once

#include <string>
#include <vector>

#include "document/entry.hpp"
#include "read/read.hpp"

namespace lindley::study_impl {

/// Warnings about a valid study: those from reading it, for any spread that looks like a fraction
/// given for a percentage or the reverse, and for a steady state that ends before the sampling
/// does.
std::vector<std::string> doubts_about(const Entry& document, const Protocol& study, Use use);

}  // namespace lindley::study_impl
