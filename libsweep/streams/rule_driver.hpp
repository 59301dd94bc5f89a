#pragma once

#include <bit>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/detail/hand_over.hpp"
#include "bddstream/detail/weight_tokens.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/writer.hpp"
#include "libsweep/storage/diagram.hpp"

namespace bddstream::sweep {

/// Drives a writer through some subtrees, under its own table. That needs random access, so the
/// nodes are first laid out in the order of a walk, where a page serves many steps.
class RuleDriver {
 public:
  RuleDriver(Writer& writer, bool has_weights, std::size_t memory)
      : writer_(writer),
        nodes_(has_weights ? memory / 2 : memory),
        on_wrap_(writer.on_wrap([this] { forget_handles(); })) {
    if (has_weights) weights_.emplace(memory / 2);
  }

  /// Takes the tokens of serialise, in which the IDs count the nodes as they close.
  void take(std::span<const detail::Token> tokens, std::uint32_t& depth) {
    namespace token = detail::token;
    for (const detail::Token next : tokens) {
      if (token::is_open(next)) {
        signs_.push_back(token::has_not(next) ? 1 : 0);
        ++depth;
      } else if (token::is_reference(next)) {
        edges_.push_back(token::id(next) << 1 | (next & 1));
      } else if (token::is_weight(next)) {
        if (const auto weight = digits_.add(next)) open_weights_.emplace_back(depth, *weight);
      } else {
        if (next != token::kClose) add_node(depth);
        edges_.back() ^= signs_.back();
        signs_.pop_back();
        --depth;
      }
    }
  }

  Handle write_subtree(std::size_t subtree, bool sign) {
    return write(edges_[subtree] ^ (sign ? 1 : 0));
  }

 private:
  struct [[gnu::packed]] Entry {
    Node<std::uint32_t> children;
    Level level;
    std::uint64_t handle;
  };

  void add_node(std::uint32_t depth) {
    const Level level = detail::Splice(writer_).level_at(depth);
    const std::uint32_t high = edges_.back();
    edges_.pop_back();
    nodes_.set(++size_, {{edges_.back(), high}, level, Handle::temporary().bits()});
    edges_.back() = size_ << 1;
    if (open_weights_.empty() || open_weights_.back().first != depth) return;
    weights_->set(size_, open_weights_.back().second);
    open_weights_.pop_back();
  }

  Handle write(std::uint32_t edge) {
    const std::uint32_t sign = edge & 1;
    if (edge <= 1) return Handle::constant(sign != 0);
    Entry entry = nodes_.get(edge >> 1);
    const auto known = std::bit_cast<Handle>(std::uint64_t{entry.handle});
    if (writer_.alive(known)) return known ^ (sign != 0);
    const Node<std::uint32_t> children = entry.children;
    const auto low = [&] { return write(children[0] ^ sign); };
    const auto high = [&] { return write(children[1] ^ sign); };
    const Handle result = weights_ ? writer_.node(entry.level, low, weights_->get(edge >> 1), high)
                                   : writer_.node(entry.level, low, high);
    entry.handle = (result ^ (sign != 0)).bits();
    nodes_.set(edge >> 1, entry);
    return result;
  }

  void forget_handles() {
    for (std::uint32_t id = 1; id <= size_; ++id) {
      Entry entry = nodes_.get(id);
      entry.handle = Handle::temporary().bits();
      nodes_.set(id, entry);
    }
  }

  Writer& writer_;
  SpillArray<Entry> nodes_;
  std::uint32_t size_ = 0;
  std::vector<std::uint32_t> edges_;  // The finished subtrees, and then the open nodes' children.
  std::vector<std::uint8_t> signs_;   // Of the open brackets.
  std::shared_ptr<void> on_wrap_;

  // Of a number stream.
  std::optional<SpillArray<Int128>> weights_;                   // By node.
  std::vector<std::pair<std::uint32_t, Int128>> open_weights_;  // Each with its bracket's depth.
  detail::WeightJoiner digits_;
};

}  // namespace bddstream::sweep
