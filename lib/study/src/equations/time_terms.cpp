#include "equations/time_terms.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace lindley::equations {
namespace {

constexpr double resolution = 1e-12;  ///< of a time, as a share of it

struct Role {
  bool has_time = false;
  bool has_state = false;
  /// It has passed through a function that goes flat, where its sign may be mere rounding.
  bool saturates = false;
  bool has_kink = false;
  /// Something that it feeds can turn a slow change into a quick one.
  bool is_sharpened = false;
  bool is_whole = false;  ///< it is more than a part of a longer sum
};

bool is_sum(Op op) { return op == Op::add || op == Op::subtract; }

bool can_go_flat(Op op) { return op == Op::exp || op == Op::tanh || op == Op::invert; }

bool is_kink(Op op) {
  return op == Op::abs || op == Op::min || op == Op::max || op == Op::if_negative;
}

std::vector<Id> rates_without_clocks(System& system) {
  Graph& graph = system.graph;
  std::map<Id, Id> clocks;
  for (std::size_t i = 0; i < system.rates.size(); ++i) {
    if (graph[system.rates[i]].varies) continue;
    const Id elapsed = graph.make(Op::multiply, system.rates[i], graph.input(0));
    clocks[graph.input(i + 1)] = graph.make(Op::add, system.initial[i], elapsed);
  }
  return graph.substitute(system.rates, clocks);
}

/// By node. Those that the rates do not need have no role.
std::vector<Role> roles_in(const Graph& graph, std::span<const Id> rates) {
  const std::vector<bool> needed = graph.needed_for(rates);
  std::vector<Role> roles(graph.size());
  for (Id id = 0; id < roles.size(); ++id) {
    const Node& node = graph[id];
    if (!needed[id] || !node.varies) continue;
    Role& role = roles[id];
    if (node.op == Op::input) (node.value == 0 ? role.has_time : role.has_state) = true;
    role.saturates = can_go_flat(node.op);
    role.has_kink = is_kink(node.op);
    for (const Id operand : node.used()) {
      role.has_time |= roles[operand].has_time;
      role.has_state |= roles[operand].has_state;
      role.saturates |= roles[operand].saturates;
      role.has_kink |= roles[operand].has_kink;
    }
  }
  for (std::size_t id = roles.size(); id-- > 0;) {
    if (!roles[id].has_time) continue;
    const Node& node = graph[static_cast<Id>(id)];
    const bool both_move = roles[node.operands[0]].has_time && roles[node.operands[1]].has_time;
    const bool is_linear =
        is_sum(node.op) || node.op == Op::negate || (node.op == Op::multiply && !both_move);
    for (const Id operand : node.used()) {
      roles[operand].is_sharpened |= roles[id].is_sharpened || !is_linear;
      roles[operand].is_whole |= !is_sum(node.op) || roles[id].has_state;
    }
  }
  return roles;
}

void add_marks(Graph& graph, Id id, std::span<const Role> roles, std::set<Id>& marks) {
  const Node node = graph[id];
  const auto [a, b, c] = node.operands;
  if ((node.op == Op::min || node.op == Op::max) && !roles[a].saturates && !roles[b].saturates)
    marks.insert(graph.make(Op::subtract, a, b));
  const Role& role = roles[id];
  const bool changes_sign = (is_sum(node.op) && role.is_whole) || node.op == Op::log ||
                            node.op == Op::sin || node.op == Op::cos;
  if (!changes_sign || role.saturates || !role.is_sharpened) return;
  marks.insert(id);
  if (role.has_kink) return;  // which has a mark of its own
  marks.insert(graph.differentiate({&id, 1}, {{graph.input(0), Graph::one}}).front());
}

void add_pace(Graph& graph, Id id, std::set<Id>& paces) {
  const Node node = graph[id];
  const auto add = [&](double flat_beyond, double per_step) {
    const Id held =
        graph.make(Op::max, graph.make(Op::min, node.operands[0], graph.constant(flat_beyond)),
                   graph.constant(-flat_beyond));
    paces.insert(graph.make(Op::multiply, held, graph.constant(1 / per_step)));
  };
  if (node.op == Op::exp) add(40, 8);
  if (node.op == Op::tanh) add(20, 4);
  if (node.op == Op::sin || node.op == Op::cos) add(HUGE_VAL, 1.5);
}

}  // namespace

TimeTerms::TimeTerms(System& system) {
  Graph& graph = system.graph;
  const std::vector<Role> roles = roles_in(graph, rates_without_clocks(system));
  std::set<Id> found_marks;
  std::set<Id> paces;
  for (Id id = 0; id < roles.size(); ++id) {
    if (!roles[id].has_time || roles[id].has_state) continue;
    add_marks(graph, id, roles, found_marks);
    add_pace(graph, id, paces);
  }
  std::erase_if(found_marks, [&graph](Id id) { return !graph[id].varies; });
  marks = found_marks.size();
  std::vector<Id> outputs(found_marks.begin(), found_marks.end());
  outputs.insert(outputs.end(), paces.begin(), paces.end());
  signals = Tape(graph, outputs);
}

TimeTermWatch::TimeTermWatch(const TimeTerms& terms)
    : terms_(terms),
      machine_(terms.signals),
      start_(terms.signals.output_count),
      low_(start_),
      high_(start_),
      middle_(start_) {}

void TimeTermWatch::prepare(ConstRows parameters, std::size_t lanes) {
  machine_.prepare(parameters, lanes);
  lanes_ = lanes;
}

void TimeTermWatch::signals_at(double time, std::vector<Row>& signals) {
  machine_.run(time, {}, [&signals](std::size_t k) -> Row& { return signals[k]; });
}

double TimeTermWatch::first_crossing(ConstRows before, ConstRows after) const {
  Pack first = 2;
  for (std::size_t k = 0; k < terms_.marks; ++k) {
    for (const auto at : packs(lanes_)) {
      const Pack a = before[k][at];
      const Pack b = after[k][at];
      const Mask crosses = (a < 0 && b >= 0) || (a > 0 && b <= 0);
      if (any(crosses)) first = select(crosses, min(first, min(Pack(1), a / (a - b))), first);
    }
  }
  double share = 2;
  for (std::size_t lane = 0; lane < Pack::width; ++lane) share = std::min(share, first[lane]);
  return share;
}

bool TimeTermWatch::keeps_pace(ConstRows before, ConstRows after) const {
  for (std::size_t k = terms_.marks; k < before.size(); ++k) {
    for (const auto at : packs(lanes_)) {
      if (any(abs(after[k][at] - before[k][at]) > 1)) return false;
    }
  }
  return true;
}

// A step ends just short of a mark, so that what the mark switches on is still exactly zero. The
// next one ignores a mark that is so near.
double TimeTermWatch::safe_reach(double from, double to) {
  from += 10 * resolution * from;
  if (start_.empty() || from >= to) return to;
  signals_at(from, start_);
  signals_at(to, high_);
  const double shortest = 1e-100 + resolution * from;
  while (true) {
    const double reach = short_of_a_mark(from, to);
    if (keeps_pace(start_, high_) || reach - from <= shortest) return reach;
    signals_at(to = std::midpoint(from, reach), high_);
  }
}

// Secants find the usual straight mark at once, and every third try halves, for the rest.
double TimeTermWatch::short_of_a_mark(double low, double high) {
  low_ = start_;
  for (int tries = 0;; ++tries) {
    const double share = first_crossing(low_, high_);
    const double margin = resolution * high;
    if (share > 1) return high;
    if (high - low <= 2 * margin || high < 1e-100) return low > 0 ? low : high;
    const double middle =
        std::clamp(std::lerp(low, high, tries % 3 == 2 ? 0.5 : share), low + margin, high - margin);
    signals_at(middle, middle_);
    const bool is_before = first_crossing(low_, middle_) <= 1;
    (is_before ? high : low) = middle;
    (is_before ? high_ : low_).swap(middle_);
  }
}

}  // namespace lindley::equations
