// The processes that mpirun started. All of them compute, and rank 0 alone prints and writes.
#pragma once

#include <functional>
#include <memory>

#include "lindley/team.hpp"

namespace lindley::app {

/// Keeps MPI up while it lives. Without a launcher it leaves MPI alone, which is slow to start.
class Ranks {
 public:
  /// Throws InputError if a launcher started several tasks that MPI does not join, since each of
  /// them would take itself for rank 0.
  Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks();

  /// Null for a single process.
  static std::shared_ptr<Team> team();
  static bool is_first();

  /// If `work` throws on one rank, it throws on all.
  static void together(const std::function<void()>& work);
  /// Whether it is so on any rank. All ranks must ask.
  static bool any(bool own);
};

}  // namespace lindley::app
