// A table in a text file, however it was saved: cells parted by commas, semicolons, tabs, bars or
// spaces, with or without quotes, with lines above the header, blank rows and comments.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "table/headings.hpp"
#include "text/spelling.hpp"
#include "text/text_file.hpp"

namespace lindley::study_impl {

struct Sheet {
  struct Line {
    std::size_t number = 0;
    std::vector<std::string> cells;  ///< one for each heading, trimmed
  };

  char separator = ',';  ///< a space stands for any run of spaces and tabs
  std::size_t header_line = 0;
  std::vector<Heading> headings;
  std::vector<Line> rows;
  bool has_guessed_row_names = false;  ///< they were dropped, with no quotes to vouch for them
};

/// The header is the line near the top with the most of the `expected` names, the first of which it
/// must have. Throws InputError.
Sheet split_table(const TextFile& file, const Words& expected);

}  // namespace lindley::study_impl
