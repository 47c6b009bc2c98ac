#include "parallel/tasks.hpp"

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "support/interruption.hpp"

namespace lindley::detail {

void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task) {
  // In a context of its own: if the caller's loop were cancelled, ours must not return half done.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  context.capture_fp_settings();  // this thread's, where the arena may have a program's own
  const auto in_scope = [&task, interruption = InterruptionScope::current()](std::size_t index) {
    const InterruptionScope scope(interruption);
    task(index);
  };
  tbb::parallel_for(std::size_t{0}, count, in_scope, tbb::simple_partitioner(), context);
}

struct ThreadSlots::Storage {
  tbb::enumerable_thread_specific<std::shared_ptr<void>> slots;
};

ThreadSlots::ThreadSlots() : storage_(std::make_unique<Storage>()) {}
ThreadSlots::~ThreadSlots() = default;

void ThreadSlots::use(const std::function<void(std::shared_ptr<void>&)>& work) {
  tbb::this_task_arena::isolate([&] { work(storage_->slots.local()); });
}

}  // namespace lindley::detail
