#include "parallel/cpu_quota.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <sstream>

namespace lindley::detail {
namespace {

constexpr double no_quota = std::numeric_limits<double>::infinity();

/// A line of /proc/self/mountinfo.
struct Mount {
  std::string top;  ///< the part of the hierarchy that it shows
  std::string folder;
  std::string type;
  std::string options;
};

/// The kernel writes a space or a backslash as a backslash and three octal digits.
std::string unescaped(std::string path) {
  for (std::size_t at = 0; at + 3 < path.size(); ++at) {
    if (path[at] != '\\') continue;
    const auto digit = [&](std::size_t k) { return path[at + k] - '0'; };
    path.replace(at, 4, 1, static_cast<char>(64 * digit(1) + 8 * digit(2) + digit(3)));
  }
  return path;
}

Mount mount_in(const std::string& line) {
  std::istringstream fields(line);
  Mount mount;
  std::string skipped;
  fields >> skipped >> skipped >> skipped >> mount.top >> mount.folder;
  while (fields >> skipped && skipped != "-") continue;
  fields >> mount.type >> skipped >> mount.options;
  mount.top = mount.top == "/" ? "" : unescaped(mount.top);
  mount.folder = unescaped(mount.folder);
  return mount;
}

bool lists_cpu(const std::string& names) {
  return ("," + names + ",").find(",cpu,") != std::string::npos;
}

/// From lines such as "4:cpu,cpuacct:/docker/1f" for v1, and "0::/user.slice" for v2.
std::string own_group(const std::string& root, bool is_v2) {
  std::ifstream lines(root + "/proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(lines, number, ':') &&
                                               std::getline(lines, controllers, ':') &&
                                               std::getline(lines, group);) {
    if (is_v2 ? controllers.empty() : lists_cpu(controllers)) return group;
  }
  return "";
}

/// A group without a quota has "max" in v2, and -1 in v1.
double quota_in(const std::string& folder, bool is_v2) {
  double time = 0;
  double period = 0;
  if (is_v2) {
    std::ifstream(folder + "/cpu.max") >> time >> period;
  } else {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> time;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? time / period : no_quota;
}

double quota_under(const Mount& mount, const std::string& root) {
  const bool is_v2 = mount.type == "cgroup2";
  if (!is_v2 && !(mount.type == "cgroup" && lists_cpu(mount.options))) return no_quota;
  const std::string group = own_group(root, is_v2) + "/";
  if (!group.starts_with(mount.top + "/") || group.starts_with("/../")) return no_quota;

  double least = no_quota;
  for (std::string below = group.substr(mount.top.size()); !below.empty();) {
    below.erase(below.rfind('/'));
    least = std::min(least, quota_in((root + mount.folder).append(below), is_v2));
  }
  return least;
}

}  // namespace

std::optional<double> cpu_quota(const std::string& root) {
  double least = no_quota;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);)
    least = std::min(least, quota_under(mount_in(line), root));
  return least < no_quota ? std::optional(least) : std::nullopt;
}

}  // namespace lindley::detail
