#pragma once

#include <span>
#include <string>

#include "document/document.hpp"
#include "protocol/study.hpp"

namespace lindley::app {

/// A search may put a sample anywhere in the window, so it asks more of a study.
enum class Use { evaluation, search };

/// Both throw InputError.
Study read_study(const Entry& document, Use use);
Study read_study(const std::string& path, Use use, std::span<const Override> overrides = {});

}  // namespace lindley::app
