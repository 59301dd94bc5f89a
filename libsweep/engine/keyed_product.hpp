#pragma once

#include <array>
#include <span>
#include <vector>

#include "libsweep/engine/operands.hpp"

namespace bddstream::sweep {

/// A request of a KeyedProduct, in normal form. It is on the highest level that one of its targets
/// is on, or on `level` if that is higher. With neither, it is the terminal that `flag` names.
template <class Key, class Weight>
struct Request {
  Key key{};
  bool flag = false;
  [[no_unique_address]] Weight weight{};
  LevelIndex level = 0;
};

/// An operation whose key has an array `targets`, one for each operand, and any other fields, such
/// as an offset or a bound. `nodes` are those of the targets, or null where a target is below the
/// level. Any thread may call it.
template <class R, class Node>
concept KeyedRule = Hashable<typename R::Key> &&
    requires(const R& rule, const typename R::Key& key, LevelIndex level, bool is_high,
             const std::array<const Node*, std::tuple_size_v<decltype(key.targets)>>& nodes) {
  { rule.root() } -> std::same_as<Request<typename R::Key, typename R::Weight>>;
  {
    rule.child(key, nodes, level, is_high)
    } -> std::same_as<Request<typename R::Key, typename R::Weight>>;
};

/// The product of operands of kind K, one request at a time. The result may be of another kind.
template <Kind K, KeyedRule<typename K::Node> Rule>
class KeyedProduct {
 public:
  using Weight = typename Rule::Weight;
  using Key = typename Rule::Key;
  static constexpr std::size_t kOperands = std::tuple_size_v<decltype(Key::targets)>;
  class Cursor;

  /// The rule's level indices are those of operands.levels().
  KeyedProduct(Rule rule, Operands<K, kOperands> operands)
      : rule_(std::move(rule)), operands_(std::move(operands)) {}

  [[nodiscard]] std::span<const Level> levels() const { return operands_.levels(); }
  static FixedWidth<sizeof(Key)> key_bytes(LevelIndex /*level*/) { return {}; }
  void enter(LevelIndex level) { operands_.enter(level_ = level); }
  void load(unsigned partition) const { operands_.load(partition); }

 private:
  Rule rule_;
  Operands<K, kOperands> operands_;
  LevelIndex level_ = 0;
};

template <Kind K, KeyedRule<typename K::Node> Rule>
class KeyedProduct<K, Rule>::Cursor {
 public:
  Cursor(const KeyedProduct& product, unsigned partition)
      : product_(product),
        reader_(product.operands_, partition),
        partitioning_(product.operands_.store().partitions()) {}

  void root() { set(0, product_.rule_.root()); }

  template <class Scan>
  void preview(Scan scan) {
    reader_.template preview<Key>(scan,
                                  [](const Key& key, std::size_t at) { return key.targets[at]; });
  }

  void expand(const char* bytes, std::size_t count) {
    const std::span keys(reinterpret_cast<const Key*>(bytes), count);
    for (std::size_t at = 0; at < kOperands; ++at) fetch(keys, at);
    for (std::size_t i = 0; i < count; ++i) {
      std::array<const Node*, kOperands> nodes{};
      for (std::size_t at = 0; at < kOperands; ++at) {
        const auto& slice = product_.operands_.slice(at);
        if (slice.width > 0 && slice.is_here(keys[i].targets[at]) != 0) nodes[at] = &nodes_[at][i];
      }
      set(2 * i, product_.rule_.child(keys[i], nodes, product_.level_, false));
      set(2 * i + 1, product_.rule_.child(keys[i], nodes, product_.level_, true));
    }
  }

  [[nodiscard]] const Arc* arcs() const { return arcs_.data(); }
  [[nodiscard]] Weight weight(std::size_t child) const { return weights_[child]; }
  void copy_key(std::size_t child, char* place) const {
    std::memcpy(place, &keys_[child], sizeof(Key));
  }

 private:
  using Node = typename K::Node;

  void fetch(std::span<const Key> keys, std::size_t at) {
    if (product_.operands_.slice(at).width == 0) return;
    std::array<typename K::Word, tuning::kBatch> targets;
    for (std::size_t i = 0; i < keys.size(); ++i) targets[i] = keys[i].targets[at];
    reader_.fetch(at, std::span(targets).first(keys.size()), nodes_[at].data());
  }

  /// The whole key chooses the partition, since many keys may have the same targets.
  void set(std::size_t child, const Request<Key, Weight>& request) {
    LevelIndex level = request.level;
    for (std::size_t at = 0; at < kOperands; ++at) {
      const std::size_t page = LevelFile::page_of(request.key.targets[at]);
      level = std::max(level, product_.operands_.level_of_page(at)[page]);
    }
    keys_[child] = request.key;
    weights_[child] = request.weight;
    const auto hash = hash_key(reinterpret_cast<const char*>(&keys_[child]), key_bytes(level));
    arcs_[child] = partitioning_.arc(level, hash, request.flag);
  }

  std::array<std::array<Node, tuning::kBatch>, kOperands> nodes_;
  std::array<Key, 2 * tuning::kBatch> keys_;
  std::array<Weight, 2 * tuning::kBatch> weights_;
  std::array<Arc, 2 * tuning::kBatch> arcs_;
  const KeyedProduct& product_;
  typename Operands<K, kOperands>::Reader reader_;
  Partitioning partitioning_;
};

}  // namespace bddstream::sweep
