// Room for a simulator's local arrays.
//
// oneTBB fixes the size of its workers' stacks when it starts, which the caller may have caused
// long ago, and the calling thread's stack is whatever it is. So a thread that has too little
// borrows a stack for the length of a call. That takes address space, but memory only as it is
// used.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

namespace lindley::detail {

/// For the workers of oneTBB: as much as the main thread has, within reason.
std::size_t worker_stack_bytes();

/// The size that was asked for, or the default for zero. Throws InputError if it cannot be had.
std::size_t checked_stack_bytes(std::string_view argument, std::size_t asked);

/// Runs `work` on this thread, with at least that much stack free.
void with_stack(std::size_t bytes, const std::function<void()>& work);

}  // namespace lindley::detail
