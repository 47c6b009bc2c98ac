#include "cli/monitor.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <string>

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <unistd.h>

#include "cli/ranks.hpp"

namespace lindley::app {
namespace {

constexpr std::chrono::milliseconds frame{100};
constexpr const char* clear_line = "\r\033[K";

std::atomic<bool> stop_requested = false;
std::atomic<bool> stop_overdue = false;

// mpirun kills its ranks a second after it has passed a signal on.
void request_stop(int /*signal*/) {
  constexpr itimerval patience{.it_interval = {}, .it_value = {.tv_sec = 0, .tv_usec = 250'000}};
  if (!stop_requested.exchange(true)) setitimer(ITIMER_REAL, &patience, nullptr);
}

void insist(int /*signal*/) { stop_overdue = true; }

std::string spell_duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Monitor::Monitor() : on_terminal_(Ranks::is_first() && isatty(STDERR_FILENO) == 1) {
  std::signal(SIGALRM, insist);
  // The handler stays in place, since `timeout` and job schedulers may signal twice.
  std::signal(SIGINT, request_stop);
  std::signal(SIGTERM, request_stop);
}

Monitor::~Monitor() {
  if (drawn_) std::fputs(clear_line, stderr);
}

bool Monitor::signalled() { return stop_requested; }

const std::atomic<bool>& Monitor::out_of_patience() { return stop_overdue; }

bool Monitor::report(double fraction, double eig) {
  if (on_terminal_ && Clock::now() - last_drawn_ >= frame)
    draw(std::clamp(fraction, 0.0, 1.0), eig);
  return !signalled();
}

void Monitor::draw(double fraction, double eig) {
  constexpr int width = 30;
  last_drawn_ = Clock::now();
  const double elapsed = std::chrono::duration<double>(last_drawn_ - started_).count();

  const std::string bar(static_cast<std::size_t>(fraction * width), '#');
  std::string line = fmt::format("[{:.<{}}] {:3.0f}%", bar, width, 100 * fraction);
  if (fraction > 0) line += "  " + spell_duration(elapsed * (1 - fraction) / fraction) + " left";
  if (std::isfinite(eig)) line += fmt::format("  EIG about {:.2f}", eig);
  // A line that wraps could not be erased.
  std::fputs((clear_line + line.substr(0, terminal_columns() - 1)).c_str(), stderr);
  drawn_ = true;
}

}  // namespace lindley::app
