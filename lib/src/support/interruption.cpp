#include "support/interruption.hpp"

#include <utility>

namespace lindley::detail {
namespace {

constinit thread_local Interruption of_this_thread;

}  // namespace

InterruptionScope::InterruptionScope(const Interruption& interruption)
    : outer_(std::exchange(of_this_thread, interruption)) {}

InterruptionScope::~InterruptionScope() { of_this_thread = outer_; }

Interruption InterruptionScope::current() { return of_this_thread; }

void stop_if_interrupted() {
  const auto& [flag, deadline] = of_this_thread;
  if (flag != nullptr && flag->load(std::memory_order_relaxed)) throw Interrupted();
  if (deadline && std::chrono::steady_clock::now() >= *deadline) throw Interrupted();
}

}  // namespace lindley::detail
