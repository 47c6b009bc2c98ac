// From TOML text, and changes to it, to a tree of entries.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "document/entry.hpp"
#include "text/text_file.hpp"

namespace lindley::study_impl {

/// A change to one key of the study file.
struct Override {
  std::string path;   ///< such as "error.additive_sd" or "dose.2.amt"
  std::string value;  ///< TOML, or else plain text; if empty, the key is removed
  std::string place = "--set";
};

/// All of these give a tree in standard form (see standard_form.hpp), and throw InputError.
Entry parse_document(std::string_view text, const std::string& file_name,
                     std::span<const Override> overrides = {});
Entry read_document(const std::string& path);
Entry read_document(const TextFile& file);
Entry changed(Entry document, std::span<const Override> overrides);

}  // namespace lindley::study_impl
