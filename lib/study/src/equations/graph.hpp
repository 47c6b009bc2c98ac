// Expressions as one graph in which equal subexpressions are the same node. A node's operands are
// always older than it, so every pass over the graph is a plain loop.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

namespace lindley::equations {

using Id = std::uint32_t;

enum class Op : std::uint8_t {
  constant,
  parameter,  ///< fixed for a whole batch
  input,      ///< changes from call to call: the time, a state, a tangent
  copy,
  negate,
  invert,
  exp,
  log,
  sqrt,
  abs,
  sin,
  cos,
  tanh,
  add,
  subtract,
  multiply,
  scale,  ///< a * b, but zero where a is, even if b is infinite
  pow,
  min,
  max,
  if_negative,  ///< a < 0 ? b : c
  // Only tapes have these, in place of a product and its one reader.
  product_plus,   ///< a * b + c
  product_minus,  ///< a * b - c
  minus_product,  ///< c - a * b
  product_times,  ///< a * b * c
};

constexpr std::size_t operand_count(Op op) {
  return op < Op::copy ? 0 : (op < Op::add ? 1 : (op < Op::if_negative ? 2 : 3));
}

struct Node {
  Op op = Op::constant;
  std::array<Id, 3> operands{};
  double value = 0;     ///< of a constant; the index of a parameter or an input
  bool varies = false;  ///< it depends on an input

  [[nodiscard]] std::span<const Id> used() const {
    return std::span(operands).first(operand_count(op));
  }
};

class Graph {
 public:
  static constexpr Id zero = 0;
  static constexpr Id one = 1;
  static constexpr std::size_t most_nodes = 200000;

  Graph();

  Id constant(double value);
  Id parameter(std::size_t index) {
    return intern({.op = Op::parameter, .value = static_cast<double>(index)});
  }
  Id input(std::size_t index) {
    return intern({.op = Op::input, .value = static_cast<double>(index), .varies = true});
  }

  /// Folds constants and drops what changes nothing. Throws std::length_error past `most_nodes`.
  Id make(Op op, Id a, Id b = zero, Id c = zero);
  /// As a product, so that an inverse is shared, and leaves the loop if it can.
  Id divide(Id a, Id b) { return make(Op::multiply, a, make(Op::invert, b)); }

  /// The derivatives of `outputs` along a direction, given as the tangents of some leaves.
  std::vector<Id> differentiate(std::span<const Id> outputs, const std::map<Id, Id>& direction);

  /// `outputs` with some leaves replaced.
  std::vector<Id> substitute(std::span<const Id> outputs, const std::map<Id, Id>& replacements);

  /// Whether any of `outputs` depends on that input.
  [[nodiscard]] bool reads_input(std::span<const Id> outputs, std::size_t index) const;

  /// Marks the nodes that `outputs` depend on, themselves included.
  [[nodiscard]] std::vector<bool> needed_for(std::span<const Id> outputs) const;

  [[nodiscard]] const Node& operator[](Id id) const { return nodes_[id]; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

 private:
  Id intern(const Node& node);
  std::optional<Id> without_negation(Op op, Id a, Id b);
  std::optional<Id> other_share(Op op, Id all, Id share);
  Id power(Id base, Id exponent);
  Id tangent_of(Id id, std::span<const Id> tangents);

  std::vector<Node> nodes_;
  std::map<std::tuple<Op, std::array<Id, 3>, std::uint64_t>, Id> known_;
};

}  // namespace lindley::equations
