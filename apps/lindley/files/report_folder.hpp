// The folder of --out, and which of the files in it a run may replace.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "files/file_lock.hpp"
#include "lindley/study.hpp"

namespace lindley::app {

enum class Replace { nothing, earlier_run, anything };

/// Keeps a folder for one run, from before its computation until its report is written. It makes
/// the folder if need be, and takes that back if nothing came to lie in it.
class FolderClaim {
 public:
  /// Throws InputError if another run has it, or if a report could not be written there, or only
  /// over a file that must stay.
  FolderClaim(const std::string& folder, Replace replace);

  [[nodiscard]] const std::string& warning() const { return lock_->warning(); }

 private:
  struct NewFolders {
    std::vector<std::filesystem::path> paths;  ///< the deepest first
    ~NewFolders();
  };

  NewFolders made_;
  std::optional<FileLock> lock_;
};

/// Throws InputError if the report would take the place of `file`.
void check_apart(const std::string& file, const std::string& folder);

/// If a file that must stay is in the way, all go into a new folder within that one. Returns the
/// path of the page. Throws std::system_error.
std::string write_report(const std::string& folder, std::span<const study::File> files,
                         Replace replace);

}  // namespace lindley::app
