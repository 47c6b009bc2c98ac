#include "files/atomic_file.hpp"

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files/link_target.hpp"
#include "lindley/error.hpp"

namespace lindley::app {
namespace {

/// A temporary file in its target's folder, since a rename is atomic only within one file system.
class Draft {
 public:
  explicit Draft(std::string name)
      : name_(std::move(name)),
        target_(link_target(name_)),
        folder_(target_.substr(0, target_.rfind('/') + 1) + "./") {
    // A rename would replace a device or a pipe, where a plain write would go into it.
    if (struct stat old{}; stat(name_.c_str(), &old) != 0) {
      if (errno != ENOENT) fail();  // as for a loop of links
    } else if (!S_ISREG(old.st_mode)) {
      errno = S_ISDIR(old.st_mode) ? EISDIR : ENOTSUP;
      fail();
    }
    // Not mkstemp, whose files only their owner may read.
    for (int attempt = 0; descriptor_ < 0; ++attempt) {
      path_ = folder_ + ".lindley-" + std::to_string(getpid()) + "-" + std::to_string(attempt);
      descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      if (descriptor_ < 0 && errno != EEXIST) fail();
    }
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    close(descriptor_);
    if (!path_.empty()) unlink(path_.c_str());
  }

  void append(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
      if (written < 0 && errno != EINTR) fail();
      if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
  }

  void publish() {
    // A private file stays private. Not every file system has modes.
    if (struct stat old{}; stat(target_.c_str(), &old) == 0)
      fchmod(descriptor_, old.st_mode & 0777U);
    if (fsync(descriptor_) != 0 || std::rename(path_.c_str(), target_.c_str()) != 0) fail();
    path_.clear();
    // This makes the new name last. Not every file system offers it, and the file is whole anyway.
    if (const int folder = open(folder_.c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
      fsync(folder);
      close(folder);
    }
  }

 private:
  [[noreturn]] void fail() const {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), name_ + ": cannot be written");
  }

  std::string name_;
  std::string target_;  ///< a rename would replace a link, and not what it leads to
  std::string folder_;
  std::string path_;
  int descriptor_ = -1;
};

}  // namespace

void write_atomically(const std::string& path, std::string_view bytes) {
  Draft draft(path);
  draft.append(bytes);
  draft.publish();
}

void check_writable(const std::string& path) {
  try {
    Draft(path).append("\n");
  } catch (const std::system_error& error) {
    throw InputError(error.what());
  }
}

}  // namespace lindley::app
