// How many threads the library uses.
//
// By default it takes every core that the process may run on, as far as a container's CPU quota
// pays for them. A caller that is in a oneTBB arena of its own gets the threads of that arena.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "lindley/export.h"
#include "lindley/result.hpp"

namespace lindley {

inline constexpr std::size_t most_threads = 1024;

struct Threads {
  std::size_t count = 1;  ///< in this process, with the calling thread
  /// Set if the process is bound to one core of many, unless one thread was asked for.
  std::optional<Warning> warning{};
};

/// Runs `work` on the calling thread, and lets the library's calls in it use `count` threads, or
/// the default if that is zero. Their results do not repeat the warning. Throws InputError.
LINDLEY_API void with_threads(std::size_t count, const std::function<void(const Threads&)>& work);

}  // namespace lindley
