#include "parallel/stack_switch.hpp"

#include <exception>

#include <ucontext.h>

// AddressSanitizer must be told of a switch. These are null in a program without it.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** saved, const void* bottom,
                                                  std::size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* saved, const void** old_bottom,
                                                   std::size_t* old_size);
}
// NOLINTEND(readability-identifier-naming)

namespace lindley::detail {
namespace {

/// A stay on the other stack. No exception may leave it, so one is carried back.
struct Excursion {
  const std::function<void()>& work;
  std::exception_ptr error{};
  const void* home = nullptr;
  std::size_t home_size = 0;
};

// Its own frame must outlast the sanitizer's records of this stack.
[[gnu::no_sanitize_address]] void make_excursion(void* address) {
  auto* const excursion = static_cast<Excursion*>(address);
  if (__sanitizer_finish_switch_fiber != nullptr)
    __sanitizer_finish_switch_fiber(nullptr, &excursion->home, &excursion->home_size);
  try {
    excursion->work();
  } catch (...) {
    excursion->error = std::current_exception();
  }
  if (__sanitizer_start_switch_fiber != nullptr)
    __sanitizer_start_switch_fiber(nullptr, excursion->home, excursion->home_size);
}

#if defined(__x86_64__) && defined(__LP64__)
// The portable way below makes three system calls, which take longer than a batch of a cheap model.
// This is `function(argument)` with the stack pointer at `top`. The frame pointer leads back, for
// debuggers too.
extern "C" void lindley_call_at(void* argument, void (*function)(void*), std::byte* top);
asm(R"(
  .pushsection .text
  .globl lindley_call_at
  .hidden lindley_call_at
  .type lindley_call_at, @function
lindley_call_at:
  .cfi_startproc
  push %rbp
  .cfi_def_cfa_offset 16
  .cfi_offset %rbp, -16
  mov %rsp, %rbp
  .cfi_def_cfa_register %rbp
  mov %rdx, %rsp
  call *%rsi
  leave
  .cfi_def_cfa %rsp, 8
  ret
  .cfi_endproc
  .size lindley_call_at, . - lindley_call_at
  .popsection
)");

void switch_to(std::span<std::byte> stack, Excursion& excursion) {
  lindley_call_at(&excursion, make_excursion, stack.data() + stack.size());
}
#else
void switch_to(std::span<std::byte> stack, Excursion& excursion) {
  thread_local Excursion* next = nullptr;  // makecontext cannot pass a pointer
  next = &excursion;
  ucontext_t home;
  ucontext_t away;
  getcontext(&away);
  away.uc_stack.ss_sp = stack.data();
  away.uc_stack.ss_size = stack.size();
  away.uc_link = &home;
  void (*const start)() = [] { make_excursion(next); };
  makecontext(&away, start, 0);
  swapcontext(&home, &away);
}
#endif

}  // namespace

void call_on_stack(std::span<std::byte> stack, const std::function<void()>& work) {
  Excursion excursion{work};
  void* saved = nullptr;
  if (__sanitizer_start_switch_fiber != nullptr)
    __sanitizer_start_switch_fiber(&saved, stack.data(), stack.size());
  switch_to(stack, excursion);
  if (__sanitizer_finish_switch_fiber != nullptr)
    __sanitizer_finish_switch_fiber(saved, nullptr, nullptr);
  if (excursion.error) std::rethrow_exception(excursion.error);
}

}  // namespace lindley::detail
