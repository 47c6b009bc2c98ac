// What the library does in a team. Without one, each of these does the plain thing.
#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <span>
#include <string_view>

#include "lindley/problem.hpp"
#include "parallel/threads.hpp"
#include "support/floating_point.hpp"
#include "support/interruption.hpp"

namespace lindley::detail {

/// The body of an entry point.
template <class Work>
auto together(const Problem& problem, const Work& work) {
  Team* const team = problem.team();
  decltype(work()) result;
  with_threads(0, [&](const Threads& threads) {
    const DefaultFloatingPoint modes;  // in here, since entering an arena sets its modes
    const InterruptionScope scope({problem.interruption()});
    const auto run = [&] { result = work(); };
    team == nullptr ? run() : team->together(run);
    record_threads(threads, result);
  });
  return result;
}

/// The highest of the members' votes. Clocks and callbacks differ between members, so whatever
/// they decide is put to a vote.
inline char highest_vote(Team* team, char own) {
  return team == nullptr ? own : std::ranges::max(team->share(0, {&own, 1})).front();
}

/// Whether no member's callback asks to stop.
inline bool go_on(Team* team, const std::function<bool(double)>& callback, double fraction) {
  return highest_vote(team, callback && !callback(fraction) ? 1 : 0) == 0;
}

template <class T>
std::string_view as_text(std::span<T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

/// Fills `numbers` from the front of `bytes`, and returns the rest.
inline std::string_view take(std::string_view bytes, std::span<double> numbers) {
  const std::string_view rest = bytes.substr(numbers.size_bytes());
  if (!numbers.empty()) std::memcpy(numbers.data(), bytes.data(), numbers.size_bytes());
  return rest;
}

}  // namespace lindley::detail
