#pragma once

#include <span>
#include <string>

#include "document/document.hpp"
#include "protocol/protocol.hpp"

namespace lindley::study_impl {

/// A search may put a sample anywhere in the window, so it asks more of a study.
enum class Use { evaluation, search };

/// Both throw InputError.
Protocol read_study(const Entry& document, Use use);
Protocol read_study(const std::string& path, Use use, std::span<const Override> overrides = {});

}  // namespace lindley::study_impl
