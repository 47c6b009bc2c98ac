#include "equations/tape.hpp"

#include <algorithm>
#include <map>
#include <optional>

namespace lindley::equations {
namespace {

/// The nodes that some outputs need, by id.
using Nodes = std::map<Id, Node>;

Nodes needed_nodes(const Graph& graph, std::span<const Id> outputs) {
  const std::vector<bool> needed = graph.needed_for(outputs);
  Nodes nodes;
  for (Id id = 0; id < graph.size(); ++id) {
    if (needed[id]) nodes.emplace_hint(nodes.end(), id, graph[id]);
  }
  return nodes;
}

/// The one operation that does `op` and the product on one `side` of it.
std::optional<Op> with_product(Op op, std::size_t side) {
  if (op == Op::add) return Op::product_plus;
  if (op == Op::subtract) return side == 0 ? Op::product_minus : Op::minus_product;
  if (op == Op::multiply) return Op::product_times;
  return std::nullopt;
}

/// Folds each product that has one reader into that reader. Choosing an instruction and storing its
/// row cost more than the arithmetic does.
void fuse_products(Nodes& nodes, std::span<const Id> outputs) {
  std::map<Id, int> readers;
  for (const Id output : outputs) ++readers[output];
  for (const auto& [id, node] : nodes) {
    for (const Id operand : node.used()) ++readers[operand];
  }
  for (auto& [id, node] : nodes) {
    for (std::size_t side = 0; side < 2; ++side) {
      const std::optional<Op> fused = with_product(node.op, side);
      if (!fused) break;
      const Id product = node.operands[side];
      const Node inner = nodes.at(product);
      if (inner.op != Op::multiply || !inner.varies || readers[product] > 1) continue;
      node.op = *fused;
      node.operands = {inner.operands[0], inner.operands[1], node.operands[1 - side]};
      nodes.erase(product);
    }
  }
}

/// Hands out registers, and takes back those of the body that are no longer read, which keeps them
/// in the cache.
class Slots {
 public:
  /// Registers come after `spare`, which serves the operands that an operation does not have.
  Slots(const Nodes& nodes, Id spare) : spare_(spare), count_(spare + 1) {
    for (const auto& [id, node] : nodes) {
      for (const Id operand : node.used()) last_reader_[operand] = id;
    }
  }

  Id place(Id node, Id slot) { return of_node_[node] = slot; }
  Id keep(Id node) { return place(node, count_++); }

  Id borrow(Id node) {
    if (free_.empty()) free_.push_back(count_++);
    borrowed_[node] = free_.back();
    free_.pop_back();
    return place(node, borrowed_[node]);
  }

  /// The slots of the operands of node `id`.
  std::array<Id, 3> read(Id id, const Node& node) {
    std::array<Id, 3> slots{spare_, spare_, spare_};
    for (std::size_t k = 0; k < node.used().size(); ++k) {
      const Id operand = node.operands[k];
      slots[k] = of_node_.at(operand);
      if (last_reader_[operand] == id && borrowed_.erase(operand) > 0) free_.push_back(slots[k]);
    }
    return slots;
  }

  [[nodiscard]] Id operator[](Id node) const { return of_node_.at(node); }
  [[nodiscard]] Id count() const { return count_; }

 private:
  std::map<Id, Id> of_node_;
  std::map<Id, Id> last_reader_;
  std::map<Id, Id> borrowed_;
  std::vector<Id> free_;
  Id spare_;
  Id count_;
};

}  // namespace

Tape::Tape(const Graph& graph, std::span<const Id> outputs)
    : reads_time(graph.reads_input(outputs, 0)), output_count(static_cast<Id>(outputs.size())) {
  Nodes nodes = needed_nodes(graph, outputs);
  fuse_products(nodes, outputs);
  for (const auto& [id, node] : nodes) {
    if (node.op == Op::input) state_rows = std::max(state_rows, static_cast<Id>(node.value));
  }
  std::map<Id, Id> output_slots;
  for (Id k = 0; k < output_count; ++k) output_slots.emplace(outputs[k], state_rows + k);

  Slots slots(nodes, time_slot());
  for (const auto& [id, node] : nodes) {
    if (node.op == Op::constant) {
      constants.push_back({slots.keep(id), node.value});
    } else if (node.op == Op::parameter) {
      parameters.push_back({slots.keep(id), static_cast<std::size_t>(node.value)});
    } else if (node.op == Op::input) {
      slots.place(id, node.value == 0 ? time_slot() : static_cast<Id>(node.value) - 1);
    } else if (const auto operands = slots.read(id, node); !node.varies) {
      prologue.push_back({node.op, slots.keep(id), operands});
    } else {
      const Id result =
          output_slots.contains(id) ? slots.place(id, output_slots[id]) : slots.borrow(id);
      body.push_back({node.op, result, operands});
    }
  }

  // The body has written outputs in place, except those that it does not compute or that repeat.
  for (Id k = 0; k < output_count; ++k) {
    if (slots[outputs[k]] != state_rows + k)
      body.push_back({Op::copy, state_rows + k, {slots[outputs[k]], time_slot(), time_slot()}});
  }
  slot_count = slots.count();
}

}  // namespace lindley::equations
