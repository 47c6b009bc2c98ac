#include "parallel/task_results.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <queue>
#include <string>
#include <utility>

#include "parallel/tasks.hpp"
#include "parallel/together.hpp"

namespace lindley::detail {
namespace {

/// Sent in place of a member's numbers, which never take a single byte.
constexpr std::string_view interrupted = "!";

/// The tasks of each member. The dearest go first, each to whoever has least so far.
std::vector<std::vector<std::size_t>> deal(std::span<const double> costs, std::size_t members) {
  std::vector<std::size_t> tasks(costs.size());
  std::iota(tasks.begin(), tasks.end(), 0);
  std::ranges::stable_sort(tasks, std::greater{}, [costs](std::size_t t) { return costs[t]; });

  using Load = std::pair<double, std::size_t>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (std::size_t member = 0; member < members; ++member) loads.emplace(0, member);
  std::vector<std::vector<std::size_t>> hands(members);
  for (const std::size_t task : tasks) {
    const auto [load, member] = loads.top();
    loads.pop();
    loads.emplace(load + costs[task], member);
    hands[member].push_back(task);
  }
  return hands;
}

}  // namespace

std::uint32_t topic_of(Key key, std::span<const double> design, std::uint32_t topic) {
  key = key.child(topic);
  for (const double coordinate : design) key = key.child(std::bit_cast<std::uint64_t>(coordinate));
  return static_cast<std::uint32_t>(key.low());
}

void TaskResults::run(const Work& work,
                      const std::function<void(std::size_t, std::span<double>)>& task) {
  constexpr std::size_t cache_line = 8;
  width_ = work.width;
  stride_ = width_ + cache_line;  // so that no two tasks write to one line
  numbers_.resize(work.costs.size() * stride_);
  const auto run_one = [this, &task](std::size_t index) {
    std::ranges::fill(place_of(index), 0.0);
    task(index, place_of(index));
  };
  if (team_ == nullptr) return run_tasks(work.costs.size(), run_one);

  const auto hands = deal(work.costs, team_->size());
  const std::vector<std::size_t>& own = hands[team_->rank()];
  const bool finished =
      finishes([&] { run_tasks(own.size(), [&](std::size_t k) { run_one(own[k]); }); });
  std::string results(finished ? "" : interrupted);
  for (std::size_t k = 0; k < own.size() && finished; ++k) results += as_text(of(own[k]));

  const std::uint32_t topic = topic_of(Key(width_, Purpose::check), work.costs, work.topic);
  const std::vector<std::string> shared = team_->share(topic, results);
  if (std::ranges::count(shared, interrupted) > 0) throw Interrupted();
  for (std::size_t member = 0; member < hands.size(); ++member) {
    std::string_view rest = shared[member];
    for (const std::size_t index : hands[member]) rest = take(rest, place_of(index));
  }
}

}  // namespace lindley::detail
