#pragma once

#include <atomic>
#include <chrono>

namespace lindley::app {

/// Stands between a computation and the person waiting for it: shows a progress bar if standard
/// error is a terminal, and turns Ctrl-C and SIGTERM into a request to stop.
class Monitor {
 public:
  Monitor();
  Monitor(const Monitor&) = delete;
  Monitor& operator=(const Monitor&) = delete;
  ~Monitor();  ///< takes the bar off the screen

  /// Returns whether this rank would go on. The library puts its callbacks' answers to a vote.
  /// `eig` is NaN if there is none.
  bool report(double fraction, double eig);

  [[nodiscard]] static bool signalled();
  /// Set shortly after the signal. A quick model has finished its round by then.
  [[nodiscard]] static const std::atomic<bool>& out_of_patience();

 private:
  using Clock = std::chrono::steady_clock;

  void draw(double fraction, double eig);

  bool on_terminal_;
  bool drawn_ = false;
  Clock::time_point started_ = Clock::now();
  Clock::time_point last_drawn_ = started_;
};

}  // namespace lindley::app
