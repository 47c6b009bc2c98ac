#include "parallel/threads.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include "parallel/stack.hpp"
#include "support/require.hpp"

namespace lindley {
namespace detail {
namespace {

using Control = tbb::global_control;

/// Marks the extent of a `with_threads` on its thread.
class ThreadScope {
 public:
  ThreadScope() { ++depth(); }
  ThreadScope(const ThreadScope&) = delete;
  ThreadScope& operator=(const ThreadScope&) = delete;
  ~ThreadScope() { --depth(); }

  [[nodiscard]] static bool is_nested() { return depth() > 1; }

 private:
  static int& depth() {
    thread_local int scopes = 0;
    return scopes;
  }
};

/// Null if this thread is in none.
const void* current_arena() {
  struct Attached : tbb::task_arena {
    Attached() : tbb::task_arena(tbb::task_arena::attach{}) {}
    [[nodiscard]] const void* address() const { return my_arena; }
  };
  return Attached().address();
}

/// oneTBB gives a thread an arena on first use, which looks like any other of the machine's size.
/// So the one that came about through the library is remembered, and all others are the caller's.
bool is_in_callers_arena() {
  thread_local const void* by_default = nullptr;
  if (current_arena() == nullptr) {
    tbb::this_task_arena::isolate([] {});
    by_default = current_arena();
  }
  return current_arena() != by_default;
}

std::size_t threads_of_arena() {
  return std::min(static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()),
                  Control::active_value(Control::max_allowed_parallelism));
}

}  // namespace

void with_threads_of(const Host& host, std::size_t count,
                     const std::function<void(const Threads&)>& work) {
  require(count <= most_threads, "threads", static_cast<double>(count),
          "at most " + std::to_string(most_threads));
  const ThreadScope scope;
  // This counts only if oneTBB has yet to start, so black boxes do not rely on it: see stack.hpp.
  const Control stacks(Control::thread_stack_size, worker_stack_bytes());
  // An arena alone would get no more workers than there are cores. The limit holds for the whole
  // process, so it is never lowered.
  std::optional<Control> workers;
  if (count > host.bound_cpus) workers.emplace(Control::max_allowed_parallelism, count);

  const bool is_chosen = is_in_callers_arena() || ThreadScope::is_nested() || count != 0;
  if (!is_chosen && host.default_threads() < threads_of_arena()) count = host.default_threads();
  const auto run = [&] {
    Threads threads{.count = threads_of_arena()};
    const bool wants_one = is_chosen && threads.count == 1;
    if (!wants_one && !ThreadScope::is_nested()) threads.warning = host.idle_cores();
    work(threads);
  };
  count == 0 ? run() : tbb::task_arena(static_cast<int>(count)).execute(run);
}

}  // namespace detail

void with_threads(std::size_t count, const std::function<void(const Threads&)>& work) {
  detail::with_threads_of(detail::this_host(), count, work);
}

}  // namespace lindley
