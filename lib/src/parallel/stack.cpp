#include "parallel/stack.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "parallel/stack_switch.hpp"
#include "support/require.hpp"

namespace lindley::detail {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;
constexpr std::size_t least_stack_bytes = mebibyte / 16;
constexpr std::size_t most_stack_bytes = mebibyte * mebibyte;

/// As `ulimit` shows it.
rlim_t soft_limit(decltype(RLIMIT_STACK) resource) {
  rlimit limit{};
  getrlimit(resource, &limit);
  return limit.rlim_cur;
}

/// Never less than the main thread has, so that code that runs on its own also runs here.
std::size_t default_stack_bytes() {
  const rlim_t of_main = soft_limit(RLIMIT_STACK);
  // Where address space is rationed, large stacks would take it from the heap.
  const bool is_rationed = soft_limit(RLIMIT_AS) != RLIM_INFINITY;
  if (of_main > most_stack_bytes) return (is_rationed ? 64 : 4096) * mebibyte;
  return std::max<std::size_t>(of_main, (is_rationed ? 16 : 256) * mebibyte);
}

/// Below it lies as much again that may not be touched: a large array would reach past a guard of
/// one page, and silently overwrite other memory.
class LentStack {
 public:
  /// The extra mebibyte or two are for the library's own frames.
  explicit LentStack(std::size_t bytes)
      : size_((bytes / mebibyte + 2) * mebibyte),
        guard_(mmap(nullptr, 2 * size_, PROT_NONE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0)),
        room_(guard_ != MAP_FAILED && mprotect(bottom(), size_, PROT_READ | PROT_WRITE) == 0 ? bytes
                                                                                             : 0) {}
  LentStack(const LentStack&) = delete;
  LentStack& operator=(const LentStack&) = delete;
  ~LentStack() {
    if (guard_ != MAP_FAILED) munmap(guard_, 2 * size_);
  }

  /// Zero if the system refused.
  [[nodiscard]] std::size_t room() const { return room_; }
  void run(const std::function<void()>& work) const { call_on_stack({bottom(), size_}, work); }

 private:
  [[nodiscard]] std::byte* bottom() const { return static_cast<std::byte*>(guard_) + size_; }

  std::size_t size_;
  void* guard_;
  std::size_t room_;
};

/// Its lowest address and its size.
std::pair<std::uintptr_t, std::size_t> stack_of_thread() {
  void* bottom = nullptr;
  std::size_t size = 0;
  if (pthread_attr_t attributes{}; pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &bottom, &size);
    pthread_attr_destroy(&attributes);
  }
  return {reinterpret_cast<std::uintptr_t>(bottom), size};
}

/// Zero on any stack but the thread's own.
std::size_t free_stack_bytes() {
  thread_local const auto own = stack_of_thread();
  const auto height = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - own.first;
  return height < own.second ? height : 0;
}

}  // namespace

std::size_t worker_stack_bytes() {
  return std::clamp<rlim_t>(soft_limit(RLIMIT_STACK), 4 * mebibyte, 64 * mebibyte);
}

std::size_t checked_stack_bytes(std::string_view argument, std::size_t asked) {
  if (asked == 0) {
    std::size_t bytes = default_stack_bytes();
    while (bytes > mebibyte && LentStack(bytes).room() == 0) bytes /= 2;
    return bytes;
  }
  const auto as_given = static_cast<double>(static_cast<std::int64_t>(asked));
  require(asked >= least_stack_bytes && asked <= most_stack_bytes, argument, as_given,
          "a number of bytes from 65536 to 2^40, or 0 for the default");
  require(LentStack(asked).room() > 0, argument, as_given,
          "small enough for the system to reserve; see ulimit -v");
  return asked;
}

void with_stack(std::size_t bytes, const std::function<void()>& work) {
  if (free_stack_bytes() >= bytes + least_stack_bytes) return work();
  // It is taken out while in use, since a model may call the library in turn.
  thread_local std::unique_ptr<LentStack> spare;
  std::unique_ptr<LentStack> stack = std::move(spare);
  if (!stack || stack->room() < bytes) stack = std::make_unique<LentStack>(bytes);
  if (stack->room() == 0) {
    throw std::runtime_error("the system has no room for another stack of " +
                             std::to_string(bytes) + " bytes; lower stack_bytes or the threads");
  }
  stack->run(work);
  spare = std::move(stack);
}

}  // namespace lindley::detail
