// A computation as serial work and parallel loops, and the time that more cores would need for it.
#pragma once

#include <cstddef>
#include <vector>

namespace lindley::perf {

struct TaskGraph {
  /// What one thread does without a break: a block of samples, or a slice of a deep one.
  struct Piece {
    double seconds = 0;
    std::size_t waits_for = 0;  ///< this many of the pieces just before it
  };
  struct Loop {
    std::vector<Piece> pieces{};
    double scheduling_seconds = 0;  ///< what one thread spends between the pieces

    [[nodiscard]] double seconds_on(std::size_t cores) const;
  };

  double serial_seconds = 0;
  std::vector<Loop> loops{};

  /// Each piece goes in turn to the core that is free first, and each loop costs `fork_and_join`
  /// seconds more. All cores keep the speed of one, as if they shared no cache, memory or power.
  [[nodiscard]] double seconds_on(std::size_t cores, double fork_and_join) const;

  /// Takes each time from `other`, a run of the same computation, where that was faster.
  void keep_faster(const TaskGraph& other);
};

}  // namespace lindley::perf
