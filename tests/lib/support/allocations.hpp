#pragma once

#include <cstddef>
#include <functional>

namespace allocations {

struct Usage {
  std::size_t count = 0;
  std::size_t bytes = 0;
};

/// The calls of operator new that this thread makes during `work`.
Usage during(const std::function<void()>& work);

}  // namespace allocations
