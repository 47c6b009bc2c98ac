// Keeps two runs from writing one file.
#pragma once

#include <string>

namespace lindley::app {

/// Every write replaces the file, so the lock is on a hidden one beside it. The system releases it
/// however the process ends, and a hidden file that a killed run left behind is simply used again.
class FileLock {
 public:
  /// Throws InputError, which calls the file `name`, if another run has the lock.
  FileLock(const std::string& path, const std::string& name);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  /// Empty, or why the run goes on without a lock: some network file systems have none.
  [[nodiscard]] const std::string& warning() const { return warning_; }

 private:
  int try_to_lock();

  std::string path_;
  int descriptor_ = -1;
  std::string warning_;
};

}  // namespace lindley::app
