// The engine has no timers, but it enters oneTBB's runtime for each parallel loop, and for each
// piece of work that it isolates. This program defines those two functions of oneTBB's binary
// interface, so the loader sends the engine's calls here, to be noted and passed on.
#include "probes/tracer.hpp"

#include <ctime>
#include <stdexcept>

#include <dlfcn.h>
#include <oneapi/tbb/task_group.h>

namespace lindley::perf {
namespace {

/// By this thread's own clock, which stops while other programs have its core.
double busy_seconds(const auto& work) {
  timespec start{};
  timespec end{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
  work();
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
  return (end.tv_sec - start.tv_sec) + 1e-9 * (end.tv_nsec - start.tv_nsec);
}

/// Traces this thread while it lives.
class Tracer {
 public:
  static inline thread_local Tracer* active = nullptr;

  explicit Tracer(TaskGraph& graph) : graph_(graph) { active = this; }
  Tracer(const Tracer&) = delete;
  Tracer& operator=(const Tracer&) = delete;
  ~Tracer() { active = nullptr; }

  void loop(const auto& run) {
    slices_ = 0;
    if (loop_ != nullptr) {
      // If a piece of the outer loop comes next, it merges these, the slices of a deep block.
      const std::size_t before = loop_->pieces.size();
      run();
      slices_ = loop_->pieces.size() - before;
      return;
    }
    loop_ = &graph_.loops.emplace_back();
    const double seconds = busy_seconds(run);
    loop_->scheduling_seconds += seconds;
    graph_.serial_seconds -= seconds;
    loop_ = nullptr;
  }

  void piece(const auto& run) {
    const double seconds = busy_seconds(run);
    if (loop_ == nullptr) return;
    loop_->pieces.push_back({seconds, std::exchange(slices_, 0)});
    loop_->scheduling_seconds -= seconds;
  }

 private:
  TaskGraph& graph_;
  TaskGraph::Loop* loop_ = nullptr;
  std::size_t slices_ = 0;
};

/// The function of the same name in oneTBB's library.
template <class Function>
Function* shadowed_by(Function* ours) {
  Dl_info symbol{};
  dladdr(reinterpret_cast<void*>(ours), &symbol);
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, symbol.dli_sname));
}

}  // namespace

TaskGraph trace_tasks(const Timed& work) {
  TaskGraph graph;
  tbb::task_arena(1).execute([&] {
    Tracer tracer(graph);
    graph.serial_seconds += busy_seconds(work);
  });
  if (graph.loops.empty()) {
    throw std::runtime_error("the engine's calls to oneTBB could not be traced");
  }
  return graph;
}

}  // namespace lindley::perf

namespace tbb::detail::r1 {

using lindley::perf::shadowed_by;
using lindley::perf::Tracer;

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
void execute_and_wait(d1::task& task, d1::task_group_context& context, d1::wait_context& wait,
                      d1::task_group_context& wait_context) {
  static auto* const real = shadowed_by(&execute_and_wait);
  const auto run = [&] { real(task, context, wait, wait_context); };
  Tracer::active == nullptr ? run() : Tracer::active->loop(run);
}

void isolate_within_arena(d1::delegate_base& work, std::intptr_t tag) {
  static auto* const real = shadowed_by(&isolate_within_arena);
  const auto run = [&] { real(work, tag); };
  Tracer::active == nullptr ? run() : Tracer::active->piece(run);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

}  // namespace tbb::detail::r1
