// Room for a recursion whose depth the input decides.
#pragma once

#include <cstddef>
#include <functional>

namespace lindley::study_impl {

/// Runs `work` with `bytes` of stack to spare, and rethrows what it throws. Only the part that it
/// uses takes memory. Throws std::system_error if there is no such stack to be had.
void run_with_stack(std::size_t bytes, const std::function<void()>& work);

}  // namespace lindley::study_impl
