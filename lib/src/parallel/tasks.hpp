// All of the library's use of oneTBB. Which thread runs a task never matters: each task writes to
// a place of its own, and those are added up in the order of their indices.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace lindley::detail {

/// Runs `task(0)` to `task(count - 1)` in the caller's arena, and rethrows the first exception.
/// List the longest tasks first.
void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task);

/// One object per thread, of any type.
class ThreadSlots {
 public:
  ThreadSlots();
  ~ThreadSlots();

  /// Calls `work` with this thread's slot. The thread takes up no other task meanwhile, even if
  /// `work` waits for a parallel loop of its own, as a user's model may.
  void use(const std::function<void(std::shared_ptr<void>&)>& work);

 private:
  struct Storage;
  std::unique_ptr<Storage> storage_;
};

}  // namespace lindley::detail
