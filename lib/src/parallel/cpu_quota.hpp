// The CPU time that Linux's control groups grant, as with `docker --cpus` or a Kubernetes limit.
#pragma once

#include <optional>
#include <string>

namespace lindley::detail {

/// In cores: the least quota of this process's group and those above it, under cgroup v1 or v2.
/// What cannot be read sets no limit. `root` is put before every path.
std::optional<double> cpu_quota(const std::string& root = "");

}  // namespace lindley::detail
