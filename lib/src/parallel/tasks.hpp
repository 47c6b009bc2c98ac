// All of the library's use of oneTBB. Which thread runs a task never matters: each task writes to
// a place of its own, and those are added up in the order of their indices.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <utility>

namespace lindley::detail {

/// Runs `task(0)` to `task(count - 1)` in the caller's arena, and rethrows the first exception.
/// List the longest tasks first.
void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task);

/// A place per thread for an object of any type, which keeps oneTBB out of this header.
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

/// A workspace for each thread, made when that thread first needs it.
template <class T>
class PerThread {
 public:
  explicit PerThread(std::function<std::shared_ptr<T>()> make) : make_(std::move(make)) {}

  /// As ThreadSlots::use.
  void use(const auto& work) {
    slots_.use([this, &work](std::shared_ptr<void>& slot) {
      if (!slot) slot = make_();
      work(*static_cast<T*>(slot.get()));
    });
  }

 private:
  std::function<std::shared_ptr<T>()> make_;
  ThreadSlots slots_;
};

}  // namespace lindley::detail
