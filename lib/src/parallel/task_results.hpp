// Tasks that each yield a few numbers, on all threads of all members of a team. Every member ends
// up with every task's numbers, and adds them up in the order of the tasks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lindley/team.hpp"
#include "random/key.hpp"

namespace lindley::detail {

/// Folds a piece of work into `topic`, so that members with different work notice.
std::uint32_t topic_of(Key key, std::span<const double> design, std::uint32_t topic = 0);

class TaskResults {
 public:
  struct Work {
    std::span<const double> costs;  ///< of each task, in any unit
    std::size_t width;              ///< numbers per task, which start as zeros
    std::uint32_t topic;
  };

  /// `team` may be null.
  explicit TaskResults(Team* team) : team_(team) {}

  /// If one member is interrupted, all throw Interrupted.
  void run(const Work& work, const std::function<void(std::size_t, std::span<double>)>& task);

  [[nodiscard]] std::span<const double> of(std::size_t task) const {
    return {&numbers_[task * stride_], width_};
  }

 private:
  std::span<double> place_of(std::size_t task) { return {&numbers_[task * stride_], width_}; }

  Team* team_;
  std::vector<double> numbers_;
  std::size_t width_ = 0;
  std::size_t stride_ = 0;
};

}  // namespace lindley::detail
