// A sampling profiler, so that the engine is measured as it ships, with no timers inside it.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace lindley::perf {

/// The names of the functions that were running, innermost first. Inlined ones do not appear.
using CallStack = std::vector<std::string>;

/// Runs `work`, and notes this thread's stack 2000 times a second. Needs binutils' `nm`.
std::vector<CallStack> profile(const std::function<void()>& work);

}  // namespace lindley::perf
