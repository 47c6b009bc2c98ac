// The choice of the oneTBB arena that a computation runs in.
#pragma once

#include "lindley/threads.hpp"
#include "parallel/host.hpp"

namespace lindley::detail {

/// As `with_threads`, which passes `this_host()`.
void with_threads_of(const Host& host, std::size_t count,
                     const std::function<void(const Threads&)>& work);

/// Enters in the result of an entry point how it ran.
void record_threads(const Threads& threads, auto& result) {
  result.effort.threads = threads.count;
  if (!threads.warning) return;
  if constexpr (requires { result.warnings.front().front(); }) {
    result.warnings.front().push_back(*threads.warning);  // once, with the first candidate
  } else if constexpr (requires { result.warnings; }) {
    result.warnings.push_back(*threads.warning);
  }
}

}  // namespace lindley::detail
