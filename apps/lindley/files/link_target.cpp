#include "files/link_target.hpp"

#include <system_error>

namespace lindley::app {
namespace {

/// Not if it is part of a loop, or if the system distrusts it, as another user's link in /tmp.
bool is_link_to_follow(const std::filesystem::path& path) {
  std::error_code ignored;
  return is_symlink(path, ignored) && status_known(status(path, ignored));
}

}  // namespace

std::filesystem::path link_target(const std::filesystem::path& path) {
  std::filesystem::path target;
  for (const std::filesystem::path& part : path) {
    target /= part;
    if (is_link_to_follow(target))
      target = link_target(target.parent_path() / read_symlink(target));
  }
  return target;
}

}  // namespace lindley::app
