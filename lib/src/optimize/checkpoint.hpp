// A checkpoint is text: a line with its version, a line for each record, and a CRC-32 of those.
//
//   lindley checkpoint 1
//   seed 0 1956
//   ...
//   design 0.37 4.78 20.67
//   explore 41 0.3 ...
//   end 3735928559
//
// A record is a name and numbers. The first ones identify the run, `design` is the best so far, and
// the rest are the stages of the search (journal.hpp).
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lindley::detail {

struct Record {
  std::string name;
  std::vector<double> numbers{};
};

std::string write_checkpoint(std::span<const Record> records);

/// Throws CheckpointError.
std::vector<Record> read_checkpoint(std::string_view text);

}  // namespace lindley::detail
