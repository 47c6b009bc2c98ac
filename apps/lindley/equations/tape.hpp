// Some outputs of a graph as a list of instructions, each of which works on a whole row. Choosing
// the next instruction is then paid once per batch, not once per sample.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "equations/graph.hpp"
#include "lindley/batch.hpp"

namespace lindley::equations {

/// Instructions name slots. A slot stands for a register, an input or an output.
struct Tape {
  /// Input 0 is the time, and input i + 1 is row i of the state.
  Tape(const Graph& graph, std::span<const Id> outputs);
  Tape() = default;

  struct Instruction {
    Op op;
    Id result;
    std::array<Id, 3> operands;
  };
  struct Binding {
    Id slot;
    std::size_t index;
  };
  struct Constant {
    Id slot;
    double value;
  };

  std::vector<Instruction> prologue;  ///< what depends on the parameters alone
  std::vector<Instruction> body;
  std::vector<Constant> constants;
  std::vector<Binding> parameters;
  std::vector<Binding> inputs;
  std::vector<Id> outputs_at;  ///< the slot of each output
  std::size_t slot_count = 0;
};

/// One thread's registers for a tape.
class Machine {
 public:
  explicit Machine(const Tape& tape) : tape_(&tape) {}

  /// The prologue runs when it is first needed, since most batches use only some tapes.
  void prepare(ConstRows parameters, std::size_t lanes);

  /// Output k goes to `place(k)`.
  template <class Place>
  void run(double time, ConstRows state, const Place& place) {
    load(time, state);
    for (std::size_t k = 0; k < tape_->outputs_at.size(); ++k)
      slots_[tape_->outputs_at[k]] = &place(k);
    execute(tape_->body);
  }

 private:
  void load(double time, ConstRows state);
  void execute(std::span<const Tape::Instruction> instructions) const;

  const Tape* tape_;
  ConstRows parameters_;
  std::size_t lanes_ = 0;
  bool prepared_ = false;
  std::vector<Row> registers_;
  std::vector<Row*> slots_;
};

}  // namespace lindley::equations
