// A checkpoint is text: a line with its version, a line for each record, and a CRC-32 of those.
//
//   lindley checkpoint 2
//   seed 0 1956
//   ...
//   origin
//   design 0.37 4.78 20.67
//   explore 41 0.3 ...
//   end 3735928559
//
// A record is a name and numbers. The first ones identify the run. `origin` is the design that the
// search set out from, unless that is the start, and `design` is the best so far. The rest are the
// stages of the search (journal.hpp).
//
// Format 1 has no `origin`, and comes from an ODE solver that gave other numbers.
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

struct StoredRecords {
  int format = 0;
  std::vector<Record> records;
};

/// Throws CheckpointError.
StoredRecords read_checkpoint(std::string_view text);

}  // namespace lindley::detail
