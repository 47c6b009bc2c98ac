// Runs a tape on a batch.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "equations/tape.hpp"
#include "lindley/simd/pack.hpp"

namespace lindley::equations {

/// One thread's registers for a tape.
class Machine {
 public:
  explicit Machine(const Tape& tape) : tape_(&tape) {}

  /// The prologue runs when it is first needed, since most batches use only some tapes.
  void prepare(ConstRows parameters, std::size_t lanes) {
    parameters_ = parameters;
    lanes_ = lanes;
    prepared_ = false;
  }

  /// Output k goes to `place(k)`.
  template <class Place>
  LINDLEY_INLINE void run(double time, ConstRows state, const Place& place) {
    if (!prepared_) run_prologue();
    const Tape& tape = *tape_;
    Row** slot = slots_.data();
    // No instruction writes to the state.
    for (const Row& row : state.first(tape.state_rows)) *slot++ = const_cast<Row*>(&row);
    for (std::size_t k = 0, count = tape.output_count; k < count; ++k) *slot++ = &place(k);
    if (tape.reads_time) {
      for (const auto at : packs(batch_size)) (**slot)[at] = time;
    }
    execute(tape.body);
  }

 private:
  void run_prologue();
  void execute(std::span<const Tape::Instruction> instructions) const;

  const Tape* tape_;
  ConstRows parameters_;
  std::size_t lanes_ = 0;
  bool prepared_ = false;
  std::vector<Row> registers_;
  std::vector<Row*> slots_;
};

}  // namespace lindley::equations
