#include "equations/tape.hpp"

#include <algorithm>
#include <map>

#include "equations/operations.hpp"

namespace lindley::equations {
namespace {

/// Hands out slots, and takes back those of the body that are no longer read, which keeps the
/// registers in the cache.
class Slots {
 public:
  Slots(const Graph& graph, const std::vector<bool>& needed)
      : of_node_(graph.size()), last_reader_(graph.size()) {
    for (Id id = 0; id < graph.size(); ++id) {
      if (!needed[id]) continue;
      for (const Id operand : graph[id].used()) last_reader_[operand] = id;
    }
  }

  Id fresh() { return count_++; }
  Id keep(Id node) { return of_node_[node] = fresh(); }

  Id borrow(Id node) {
    if (free_.empty()) free_.push_back(fresh());
    of_node_[node] = borrowed_[node] = free_.back();
    free_.pop_back();
    return of_node_[node];
  }

  /// The slot of `node`, for an instruction of `reader`.
  Id read(Id node, Id reader) {
    if (last_reader_[node] == reader && borrowed_.erase(node) > 0) free_.push_back(of_node_[node]);
    return of_node_[node];
  }

  Tape::Instruction instruction_for(Id id, const Node& node, bool is_output) {
    Tape::Instruction instruction{node.op, 0, {}};
    for (std::size_t k = 0; k < node.used().size(); ++k)
      instruction.operands[k] = read(node.operands[k], id);
    instruction.result = node.varies && !is_output ? borrow(id) : keep(id);
    return instruction;
  }

  [[nodiscard]] Id operator[](Id node) const { return of_node_[node]; }
  [[nodiscard]] Id count() const { return count_; }

 private:
  std::vector<Id> of_node_;
  std::vector<Id> last_reader_;
  std::map<Id, Id> borrowed_;
  std::vector<Id> free_;
  Id count_ = 1;  // slot 0 serves the operands that an operation does not have
};

}  // namespace

Tape::Tape(const Graph& graph, std::span<const Id> outputs) {
  const std::vector<bool> needed = graph.needed_for(outputs);
  std::vector<bool> is_output(graph.size());
  for (const Id output : outputs) is_output[output] = true;

  Slots slots(graph, needed);
  for (Id id = 0; id < graph.size(); ++id) {
    if (!needed[id]) continue;
    const Node& node = graph[id];
    if (node.op == Op::constant) {
      constants.push_back({slots.keep(id), node.value});
    } else if (node.used().empty()) {
      (node.varies ? inputs : parameters)
          .push_back({slots.keep(id), static_cast<std::size_t>(node.value)});
    } else {
      (node.varies ? body : prologue).push_back(slots.instruction_for(id, node, is_output[id]));
    }
  }

  // The body writes an output in place. One that it does not compute, or that repeats, is copied.
  for (const Id output : outputs) {
    if (graph[output].varies && !graph[output].used().empty() && is_output[output]) {
      outputs_at.push_back(slots[output]);
      is_output[output] = false;
    } else {
      outputs_at.push_back(slots.fresh());
      body.push_back({Op::copy, outputs_at.back(), {slots[output], 0, 0}});
    }
  }
  slot_count = slots.count();
}

void Machine::prepare(ConstRows parameters, std::size_t lanes) {
  parameters_ = parameters;
  lanes_ = lanes;
  prepared_ = false;
}

void Machine::load(double time, ConstRows state) {
  if (registers_.empty()) {
    registers_.resize(tape_->slot_count);
    for (Row& row : registers_) slots_.push_back(&row);
    for (const auto [slot, value] : tape_->constants) registers_[slot].lanes.fill(value);
  }
  // No instruction writes to the slot of a parameter or an input.
  if (!prepared_) {
    for (const auto [slot, index] : tape_->parameters)
      slots_[slot] = const_cast<Row*>(&parameters_[index]);
    execute(tape_->prologue);
    prepared_ = true;
  }
  for (const auto [slot, index] : tape_->inputs) {
    if (index == 0) {
      for (const auto at : packs(batch_size)) registers_[slot][at] = time;
    } else {
      slots_[slot] = const_cast<Row*>(&state[index - 1]);
    }
  }
}

[[gnu::flatten]] void Machine::execute(std::span<const Tape::Instruction> instructions) const {
  Row* const* const slots = slots_.data();
  const std::size_t lanes = lanes_;
  for (const Tape::Instruction& instruction : instructions) {
    with_operation<Pack>(instruction.op, [&](auto operation) {
      Row& result = *slots[instruction.result];
      const Row& a = *slots[instruction.operands[0]];
      const Row& b = *slots[instruction.operands[1]];
      const Row& c = *slots[instruction.operands[2]];
      for (const auto at : packs(lanes)) result[at] = operation(a[at], b[at], c[at]);
    });
  }
}

}  // namespace lindley::equations
