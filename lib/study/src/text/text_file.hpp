// Bytes as editors and spreadsheets save them, to text. All input passes through here.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace lindley::study_impl {

struct TextFile {
  std::string name;
  std::string text;                   ///< UTF-8 with no mark, "\n" between lines, and plain spaces
  std::vector<std::string> doubts{};  ///< says so if the encoding was a guess
};

bool is_utf8(std::string_view bytes);

/// All three throw InputError.
std::string read_bytes(const std::string& path, std::size_t most_mebibytes);
TextFile decode(std::string_view bytes, const std::string& name);
TextFile read_text_file(const std::string& path, std::size_t most_mebibytes);

}  // namespace lindley::study_impl
