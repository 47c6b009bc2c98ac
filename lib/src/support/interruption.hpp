// How long work ends early. The loops that call a model ask `stop_if_interrupted`, which throws
// Interrupted, and each question catches that where it has something to give.
#pragma once

#include <atomic>
#include <chrono>
#include <optional>

#include "lindley/error.hpp"

namespace lindley::detail {

/// Work ends when the flag is set, or at the deadline.
struct Interruption {
  const std::atomic<bool>* flag = nullptr;
  std::optional<std::chrono::steady_clock::time_point> deadline{};
};

/// While it lives, it alone applies to this thread, and to the tasks that this thread starts.
class InterruptionScope {
 public:
  explicit InterruptionScope(const Interruption& interruption);
  InterruptionScope(const InterruptionScope&) = delete;
  InterruptionScope& operator=(const InterruptionScope&) = delete;
  ~InterruptionScope();

  static Interruption current();

 private:
  Interruption outer_;
};

void stop_if_interrupted();

/// Does the work, and returns whether it got to its end.
bool finishes(const auto& work) {
  try {
    work();
    return true;
  } catch (const Interrupted&) {
    return false;
  }
}

}  // namespace lindley::detail
