#pragma once

#include <array>
#include <cstddef>

/// Uses the stack as a simulator with that large a local array would.
template <std::size_t Mebibytes>
[[gnu::noinline]] void use_stack() {
  std::array<volatile char, (Mebibytes << 20U)> local;
  // Small steps meet the guard page of a stack that is too short.
  constexpr std::size_t step = Mebibytes < 8 ? 4096 : (Mebibytes << 16U);
  for (std::size_t at = 0; at < local.size(); at += step) local[at] = 1;
}
