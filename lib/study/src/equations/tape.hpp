// Some outputs of a graph as a list of instructions, each of which works on a whole row. Choosing
// the next instruction is then paid once per batch, not once per sample.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "equations/graph.hpp"

namespace lindley::equations {

/// Instructions name slots. The first slots are the rows of the state, then come the outputs, then
/// the time, and the rest are registers.
struct Tape {
  /// The graph's input 0 is the time, and its input i + 1 is row i of the state.
  Tape(const Graph& graph, std::span<const Id> outputs);
  Tape() = default;

  struct Instruction {
    Op op;
    Id result;
    std::array<Id, 3> operands;
  };
  struct Parameter {
    Id slot;
    std::size_t index;
  };
  struct Constant {
    Id slot;
    double value;
  };

  [[nodiscard]] Id time_slot() const { return state_rows + output_count; }

  std::vector<Instruction> prologue;  ///< what depends on the parameters alone
  std::vector<Instruction> body;
  std::vector<Constant> constants;
  std::vector<Parameter> parameters;
  bool reads_time = false;
  Id state_rows = 0;  ///< up to the last one that is read
  Id output_count = 0;
  Id slot_count = 0;
};

}  // namespace lindley::equations
