// Files that the build puts into the library, so that it needs none beside it.
#pragma once

#include <string_view>
#include <vector>

namespace lindley::study_impl {

struct EmbeddedStudy {
  std::string_view name;
  std::string_view text;
};

/// Those of apps/studies, by name.
std::vector<EmbeddedStudy> shipped_studies();

std::string_view report_style();

}  // namespace lindley::study_impl
