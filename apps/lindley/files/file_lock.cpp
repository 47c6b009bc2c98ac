#include "files/file_lock.hpp"

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files/link_target.hpp"
#include "lindley/error.hpp"

namespace lindley::app {
namespace {

std::string lock_file_of(const std::string& path) {
  constexpr std::size_t longest_name = 240;  // leaves room for the rest
  const std::filesystem::path target = link_target(path);
  return target.parent_path() /
         (".lindley-" + target.filename().string().substr(0, longest_name) + ".lock");
}

bool is_file_at(int descriptor, const std::string& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

}  // namespace

FileLock::FileLock(const std::string& path, const std::string& name) : path_(lock_file_of(path)) {
  int cause = try_to_lock();
  // A run that was killed a moment ago may still be on its way out.
  for (int attempt = 0; cause == EWOULDBLOCK && attempt < 25; ++attempt) {
    usleep(20'000);
    cause = try_to_lock();
  }
  if (cause == EWOULDBLOCK)
    throw InputError(name + ": is in use by another run; wait for that to end, or name another");
  if (cause != 0) {
    warning_ = name + ": could not be locked, so see that no other run writes there: " +
               std::generic_category().message(cause);
  }
}

FileLock::~FileLock() {
  if (descriptor_ < 0) return;
  if (is_file_at(descriptor_, path_)) unlink(path_.c_str());
  close(descriptor_);
}

/// Returns zero, or the number of the error.
int FileLock::try_to_lock() {
  constexpr int flags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
  // NFS locks only what is open for writing, but another user's file may allow no more than
  // reading.
  int descriptor = open(path_.c_str(), flags | O_RDWR | O_CREAT, 0666);
  if (descriptor < 0 && errno == EACCES) descriptor = open(path_.c_str(), flags | O_RDONLY);
  if (descriptor < 0) return errno;

  int cause = flock(descriptor, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
  // The last holder may have removed the file since it was opened.
  if (cause == 0 && !is_file_at(descriptor, path_)) cause = EWOULDBLOCK;
  if (cause == EWOULDBLOCK) {
    close(descriptor);
  } else {
    descriptor_ = descriptor;
  }
  return cause;
}

}  // namespace lindley::app
