#include "probes/profiler.hpp"

#include <array>
#include <cerrno>
#include <csetjmp>
#include <csignal>
#include <cstdint>
#include <map>
#include <sstream>

#include <dlfcn.h>
#include <execinfo.h>
#include <sys/time.h>

#include "probes/system.hpp"

namespace lindley::perf {
namespace {

constexpr int most_frames = 32;
/// Return addresses, then nulls.
using RawStack = std::array<void*, most_frames>;

/// The room that is left for stacks. Other threads have none.
thread_local RawStack* next_stack = nullptr;
thread_local RawStack* stacks_end = nullptr;

// Unwind tables are not right at every instruction, so the unwinder may follow a wild pointer. The
// stack then ends with the frames that were found.
thread_local sigjmp_buf* escape = nullptr;

void leave_unwinder(int signal) {
  if (escape != nullptr) siglongjmp(*escape, 1);
  std::signal(signal, SIG_DFL);  // the fault is another's, and happens again
}

void note_stack(int /*signal*/) {
  if (next_stack == stacks_end) return;
  const int saved_errno = errno;
  sigjmp_buf here;
  if (sigsetjmp(here, 1) == 0) {
    escape = &here;
    backtrace(next_stack->data(), most_frames);
  }
  escape = nullptr;
  ++next_stack;
  errno = saved_errno;
}

/// Fills `stacks` while it lives. The clock is the wall's, since the CPU's ticks too slowly.
class Sampling {
 public:
  explicit Sampling(std::vector<RawStack>& stacks) {
    RawStack first{};
    backtrace(first.data(), 1);  // loads the unwinder, which a signal handler must not
    next_stack = stacks.data();
    stacks_end = next_stack + stacks.size();
    std::signal(SIGSEGV, leave_unwinder);
    std::signal(SIGALRM, note_stack);
    set_period(500);
  }
  Sampling(const Sampling&) = delete;
  Sampling& operator=(const Sampling&) = delete;
  ~Sampling() {
    set_period(0);
    std::signal(SIGSEGV, SIG_DFL);
    next_stack = stacks_end = nullptr;
  }

 private:
  static void set_period(suseconds_t microseconds) {
    const itimerval timer{{0, microseconds}, {0, microseconds}};
    setitimer(ITIMER_REAL, &timer, nullptr);
  }
};

/// A binary's functions by offset. The loader knows only those that are exported.
using Symbols = std::map<std::uintptr_t, std::string>;

Symbols symbols_of(const std::string& binary) {
  Symbols symbols;
  std::istringstream listing(output_of({"nm", "--demangle", "--defined-only", "--quiet", binary}));
  std::uintptr_t offset = 0;
  char kind = 0;
  for (std::string name; std::getline(listing >> std::hex >> offset >> kind >> std::ws, name);) {
    symbols[offset] = name;
  }
  return symbols;
}

/// Empty outside Lindley's libraries.
std::string function_at(const void* address, std::map<std::string, Symbols>& binaries) {
  Dl_info place{};
  if (dladdr(address, &place) == 0) return {};
  const std::string binary = place.dli_fname;
  if (binary.find("liblindley") == std::string::npos) return {};
  if (!binaries.contains(binary)) binaries[binary] = symbols_of(binary);
  const Symbols& symbols = binaries[binary];
  const auto after = symbols.upper_bound(reinterpret_cast<std::uintptr_t>(address) -
                                         reinterpret_cast<std::uintptr_t>(place.dli_fbase));
  return after == symbols.begin() ? "" : std::prev(after)->second;
}

}  // namespace

std::vector<CallStack> profile(const std::function<void()>& work) {
  std::vector<RawStack> raw(20000);
  {
    const Sampling sampling(raw);
    work();
  }
  std::map<std::string, Symbols> binaries;
  std::map<const void*, std::string> names;
  std::vector<CallStack> stacks;
  for (const RawStack& frames : raw) {
    if (frames.front() == nullptr) break;
    CallStack& stack = stacks.emplace_back();
    for (const void* address : frames) {
      if (!names.contains(address)) names[address] = function_at(address, binaries);
      if (!names[address].empty()) stack.push_back(names[address]);
    }
  }
  return stacks;
}

}  // namespace lindley::perf
