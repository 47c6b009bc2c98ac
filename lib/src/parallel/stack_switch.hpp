// The step from a thread's own stack to another, and back.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

namespace lindley::detail {

/// Calls `work` on this thread, with its frames in `stack`, whose end must be aligned to 16 bytes.
/// An exception is passed on.
void call_on_stack(std::span<std::byte> stack, const std::function<void()>& work);

}  // namespace lindley::detail
