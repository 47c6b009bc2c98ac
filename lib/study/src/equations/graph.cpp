#include "equations/graph.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "equations/operations.hpp"

namespace lindley::equations {
namespace {

std::vector<Id> picked(std::span<const Id> by_node, std::span<const Id> nodes) {
  std::vector<Id> result;
  result.reserve(nodes.size());
  for (const Id node : nodes) result.push_back(by_node[node]);
  return result;
}

}  // namespace

Graph::Graph() {
  intern({.value = 0});
  intern({.value = 1});
}

Id Graph::constant(double value) { return value == 0 ? zero : intern({.value = value}); }

Id Graph::intern(const Node& node) {
  const auto [place, is_new] =
      known_.try_emplace({node.op, node.operands, std::bit_cast<std::uint64_t>(node.value)},
                         static_cast<Id>(nodes_.size()));
  if (is_new) nodes_.push_back(node);
  if (nodes_.size() > most_nodes) throw std::length_error("the equations are too large");
  return place->second;
}

Id Graph::make(Op op, Id a, Id b, Id c) {
  const auto is_constant = [this](Id id) { return nodes_[id].op == Op::constant; };
  if (is_constant(a) && is_constant(b) && is_constant(c)) {
    return constant(with_operation<double>(op, [&](auto operation) -> double {
      return operation(nodes_[a].value, nodes_[b].value, nodes_[c].value);
    }));
  }
  if ((op == Op::add || op == Op::multiply) && b < a) std::swap(a, b);  // zero and one come first

  if (op == Op::add && a == zero) return b;
  if (op == Op::subtract && b == zero) return a;
  if (op == Op::subtract && a == zero) return make(Op::negate, b);
  if ((op == Op::multiply || op == Op::scale) && a <= one) return a == zero ? zero : b;
  if (op == Op::negate && nodes_[a].op == Op::negate) return nodes_[a].operands[0];
  if (op == Op::if_negative && b == c) return b;
  if (const auto signless = without_negation(op, a, b)) return *signless;
  if (const auto rest = other_share(op, a, b)) return *rest;
  if (op == Op::pow && is_constant(b)) return power(a, b);
  return intern({op, {a, b, c}, 0, nodes_[a].varies || nodes_[b].varies || nodes_[c].varies});
}

// A sign moves outward until a sum absorbs it. One on a parameter is free, and stays.
std::optional<Id> Graph::without_negation(Op op, Id a, Id b) {
  const auto is_negated = [this](Id id) {
    return nodes_[id].op == Op::negate && nodes_[id].varies;
  };
  const auto inside = [this](Id id) { return nodes_[id].operands[0]; };
  if ((op == Op::add || op == Op::multiply) && is_negated(a)) std::swap(a, b);
  if (!is_negated(b)) return std::nullopt;
  if (op == Op::add) return make(Op::subtract, a, inside(b));
  if (op == Op::subtract) return make(Op::add, a, inside(b));
  if (op == Op::multiply) return make(Op::negate, make(Op::multiply, a, inside(b)));
  return std::nullopt;
}

// 1 - x / (x + y) is y / (x + y). As written, what a strong inhibition leaves would be all
// rounding.
std::optional<Id> Graph::other_share(Op op, Id all, Id share) {
  if (op != Op::subtract || all != one) return std::nullopt;
  auto [part, inverse, unused] = nodes_[share].operands;
  if (nodes_[share].op == Op::invert) {
    part = one;
    inverse = share;
  } else if (nodes_[share].op != Op::multiply) {
    return std::nullopt;
  }
  if (nodes_[inverse].op != Op::invert) return std::nullopt;
  const Node whole = nodes_[nodes_[inverse].operands[0]];
  const auto [x, y, none] = whole.operands;
  if (whole.op != Op::add || (part != x && part != y)) return std::nullopt;
  return make(Op::multiply, part == x ? y : x, inverse);
}

// A small whole power is cheaper as products, and is then defined for a negative base.
Id Graph::power(Id base, Id exponent) {
  const double n = nodes_[exponent].value;
  if (n == 0.5) return make(Op::sqrt, base);
  if (n != std::floor(n) || std::abs(n) > 16)
    return intern({Op::pow, {base, exponent, zero}, 0, nodes_[base].varies});
  Id result = one;
  Id square = n < 0 ? make(Op::invert, base) : base;
  for (auto bits = static_cast<unsigned>(std::abs(n)); bits != 0; bits /= 2) {
    if (bits % 2 == 1) result = make(Op::multiply, result, square);
    square = make(Op::multiply, square, square);
  }
  return result;
}

std::vector<bool> Graph::needed_for(std::span<const Id> outputs) const {
  std::vector<bool> needed(nodes_.size());
  for (const Id output : outputs) needed[output] = true;
  for (std::size_t id = nodes_.size(); id-- > 0;) {
    if (!needed[id]) continue;
    for (const Id operand : nodes_[id].used()) needed[operand] = true;
  }
  return needed;
}

bool Graph::reads_input(std::span<const Id> outputs, std::size_t index) const {
  const auto input =
      known_.find({Op::input, {}, std::bit_cast<std::uint64_t>(static_cast<double>(index))});
  return input != known_.end() && needed_for(outputs)[input->second];
}

std::vector<Id> Graph::substitute(std::span<const Id> outputs,
                                  const std::map<Id, Id>& replacements) {
  const std::vector<bool> needed = needed_for(outputs);
  std::vector<Id> images(needed.size());
  for (Id id = 0; id < needed.size(); ++id) {
    const Node node = nodes_[id];
    if (!node.used().empty() && needed[id]) {
      images[id] = make(node.op, images[node.operands[0]], images[node.operands[1]],
                        images[node.operands[2]]);
    } else {
      images[id] = replacements.contains(id) ? replacements.at(id) : id;
    }
  }
  return picked(images, outputs);
}

std::vector<Id> Graph::differentiate(std::span<const Id> outputs,
                                     const std::map<Id, Id>& direction) {
  const std::vector<bool> needed = needed_for(outputs);
  std::vector<Id> tangents(needed.size(), zero);
  for (const auto& [leaf, tangent] : direction) tangents[leaf] = tangent;
  for (Id id = 0; id < needed.size(); ++id) {
    const auto operands = nodes_[id].used();
    const bool moves =
        std::any_of(operands.begin(), operands.end(), [&](Id x) { return tangents[x] != zero; });
    if (needed[id] && moves) tangents[id] = tangent_of(id, tangents);
  }
  return picked(tangents, outputs);
}

Id Graph::tangent_of(Id id, std::span<const Id> tangents) {
  const Op op = nodes_[id].op;
  const auto [a, b, c] = nodes_[id].operands;
  const Id da = tangents[a];
  const Id db = tangents[b];
  const auto times = [this](Id x, Id y) { return make(Op::multiply, x, y); };
  const auto plus = [this](Id x, Id y) { return make(Op::add, x, y); };
  const auto minus = [this](Id x, Id y) { return make(Op::subtract, x, y); };
  // Roots and powers are infinitely steep at zero, where what stands still must give zero.
  const auto scaled = [this](Id x, Id y) { return make(Op::scale, x, y); };
  // On a kink, the slope is that of the side towards which the direction points.
  const auto by_sign = [&](Id x, Id negative, Id tie, Id positive) {
    return make(Op::if_negative, x, negative, make(Op::if_negative, minus(zero, x), positive, tie));
  };

  switch (op) {
    case Op::negate:
      return minus(zero, da);
    case Op::invert:
      return times(da, minus(zero, times(id, id)));
    case Op::exp:
      return times(da, id);
    case Op::log:
      return divide(da, a);
    case Op::sqrt:
      return scaled(da, divide(constant(0.5), id));
    case Op::abs:
      return by_sign(a, minus(zero, da), make(Op::abs, da), da);
    case Op::sin:
      return times(da, make(Op::cos, a));
    case Op::cos:
      return minus(zero, times(da, make(Op::sin, a)));
    case Op::tanh:
      return times(da, minus(one, times(id, id)));
    case Op::add:
      return plus(da, db);
    case Op::subtract:
      return minus(da, db);
    case Op::multiply:
      return plus(times(da, b), times(a, db));
    case Op::scale:
      return plus(scaled(da, b), scaled(a, db));
    case Op::pow:
      return plus(scaled(da, scaled(b, make(Op::pow, a, minus(b, one)))),
                  scaled(db, scaled(id, make(Op::log, a))));
    case Op::min:
      return by_sign(minus(a, b), da, make(Op::min, da, db), db);
    case Op::max:
      return by_sign(minus(a, b), db, make(Op::max, da, db), da);
    case Op::if_negative:
      return make(Op::if_negative, a, db, tangents[c]);
    default:
      return da;
  }
}

}  // namespace lindley::equations
