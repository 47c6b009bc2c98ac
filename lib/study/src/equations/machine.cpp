#include "equations/machine.hpp"

#include "equations/operations.hpp"

namespace lindley::equations {
namespace {

/// With the width known, an instruction is straight-line code.
template <std::size_t Lanes>
[[gnu::flatten]] void execute_on(std::span<const Tape::Instruction> instructions,
                                 Row* const* slots) {
  for (const Tape::Instruction& instruction : instructions) {
    with_operation<Pack>(instruction.op, [&](auto operation) {
      Row& result = *slots[instruction.result];
      const Row& a = *slots[instruction.operands[0]];
      const Row& b = *slots[instruction.operands[1]];
      const Row& c = *slots[instruction.operands[2]];
      for (const auto at : packs(Lanes)) result[at] = operation(a[at], b[at], c[at]);
    });
  }
}

}  // namespace

void Machine::run_prologue() {
  if (registers_.empty()) {
    registers_.resize(tape_->slot_count);
    for (Row& row : registers_) slots_.push_back(&row);
    for (const auto [slot, value] : tape_->constants) registers_[slot].lanes.fill(value);
  }
  // No instruction writes to a parameter.
  for (const auto [slot, index] : tape_->parameters)
    slots_[slot] = const_cast<Row*>(&parameters_[index]);
  execute(tape_->prologue);
  prepared_ = true;
}

void Machine::execute(std::span<const Tape::Instruction> instructions) const {
  if (lanes_ <= batch_size / 2) return execute_on<batch_size / 2>(instructions, slots_.data());
  execute_on<batch_size>(instructions, slots_.data());
}

}  // namespace lindley::equations
