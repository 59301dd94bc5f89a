#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>

#include "libsweep/engine/operands.hpp"

namespace bddstream::sweep {

/// A diagram with some of its variables fixed.
struct Operand {
  const Diagram& diagram;
  std::map<Level, bool> fixed = {};
};

/// An operation on a tuple of targets. It puts the tuple into the form in which it is requested, so
/// that requests for the same result meet, and returns the arc's flag. A terminal becomes all
/// zeros. The cases follow no pattern that a processor could predict, so a rule should not branch.
template <class R>
concept TupleRule = requires(const R& rule, typename R::Key& key) {
  { rule.normalise(key) } -> std::same_as<typename R::Key::value_type>;
};

/// A rule that makes levels of its own. It is told of each level, and can raise a request to one.
/// While `is_choice`, the two targets of a request are its children, each for all operands.
template <class R>
concept AddsLevels = requires(R& rule, const typename R::Key& key, std::span<const Level> levels) {
  rule.enter(levels, LevelIndex{});
  { rule.least_level(key) } -> std::same_as<LevelIndex>;
  { rule.is_choice } -> std::convertible_to<bool>;
};

/// The product construction of Bryant's apply (IEEE Transactions on Computers, 1986), for kinds
/// whose nodes are two targets. Each operand has a column of its own, so that the loops over a
/// batch become vector code.
template <Kind K, TupleRule Rule>
class Product {
 public:
  using Weight = Unweighted;
  using Key = typename Rule::Key;
  class Cursor;

  Product(const Rule& rule, std::span<const Operand> operands, std::vector<Level> more_levels = {})
      : rule_(rule), given_(operands), operands_(diagrams_of(operands), std::move(more_levels)) {}

  [[nodiscard]] std::span<const Level> levels() const { return operands_.levels(); }
  static FixedWidth<sizeof(Key)> key_bytes(LevelIndex /*level*/) { return {}; }
  void load(unsigned partition) const { operands_.load(partition); }

  void enter(LevelIndex level) {
    operands_.enter(level);
    if constexpr (AddsLevels<Rule>) rule_.enter(levels(), level);
    for (std::size_t at = 0; at < kOperands; ++at) {
      const auto found = given_[at].fixed.find(levels()[level]);
      fixed_[at] = found != given_[at].fixed.end() ? std::optional(found->second) : std::nullopt;
    }
  }

 private:
  using Word = typename K::Word;
  static constexpr std::size_t kOperands = std::tuple_size_v<Key>;

  static std::array<const Diagram*, kOperands> diagrams_of(std::span<const Operand> operands) {
    assert(operands.size() == kOperands);
    std::array<const Diagram*, kOperands> diagrams{};
    for (std::size_t at = 0; at < kOperands; ++at) diagrams[at] = &operands[at].diagram;
    return diagrams;
  }

  Rule rule_;
  std::span<const Operand> given_;
  Operands<K, kOperands> operands_;
  std::array<std::optional<bool>, kOperands> fixed_;
};

template <Kind K, TupleRule Rule>
class Product<K, Rule>::Cursor {
 public:
  Cursor(const Product& product, unsigned partition)
      : product_(product), reader_(product.operands_, partition) {}

  void root() {
    for (std::size_t at = 0; at < kOperands; ++at) columns_[at][0] = product_.operands_[at].root;
    normalise(1);
  }

  template <class Scan>
  void preview(Scan scan) {
    reader_.template preview<Key>(scan, [](const Key& key, std::size_t at) { return key[at]; });
  }

  void expand(const char* bytes, std::size_t count) {
    const std::span keys(reinterpret_cast<const Key*>(bytes), count);
    copies_ += count_copies(keys);
    for (std::size_t at = 0; at < kOperands; ++at) cofactor(keys, at);
    normalise(2 * count);
  }

  [[nodiscard]] const Arc* arcs() const { return arcs_.data(); }
  static Unweighted weight(std::size_t /*child*/) { return {}; }
  void copy_key(std::size_t child, char* place) const {
    *reinterpret_cast<Key*>(place) = key_of(child);
  }

  /// How many requests only copy a node of one operand.
  [[nodiscard]] std::uint64_t copies() const { return copies_; }

 private:
  [[nodiscard, gnu::always_inline]] Key key_of(std::size_t child) const {
    Key key;
    for (std::size_t at = 0; at < kOperands; ++at) key[at] = columns_[at][child];
    return key;
  }

  static std::uint32_t count_copies(std::span<const Key> keys) {
    std::uint32_t copies = 0;
    for (const Key& key : keys) {
      std::uint32_t open = 0;
      for (const Word target : key) open += target > 1 ? 1 : 0;
      // A quantifier asks for one node alone as the pair of itself.
      const bool is_alone = kOperands == 2 && key.front() == key.back();
      copies += open == 1 || is_alone ? 1 : 0;
    }
    return copies;
  }

  /// Fills column `at` with the cofactors of that operand of each key.
  void cofactor(std::span<const Key> keys, std::size_t at) {
    constexpr Word kSkippedHigh = K::kSkipped == Skipped::is_free ? ~Word{0} : 0;
    const auto slice = product_.operands_.slice(at);
    auto& halves = columns_[at];
    std::array<Word, tuning::kBatch> targets;
    std::array<Node<Word>, tuning::kBatch> nodes;
    const auto each = [count = keys.size()](auto step) {
      for (std::size_t request = 0; request < count; ++request) step(request);
    };
    if constexpr (AddsLevels<Rule>) {
      if (product_.rule_.is_choice) {
        return each([&](std::size_t i) { std::ranges::copy(keys[i], &halves[2 * i]); });
      }
    }
    each([&](std::size_t i) { targets[i] = keys[i][at]; });
    if (slice.width == 0) {
      each([&](std::size_t i) {
        halves[2 * i] = targets[i];
        halves[2 * i + 1] = targets[i] & kSkippedHigh;
      });
    } else {
      reader_.fetch(at, std::span(targets).first(keys.size()), nodes.data());
      each([&](std::size_t i) {
        const Word is_here = slice.is_here(targets[i]);
        const Word rest = targets[i] & (~is_here | 1);  // The complement flag, or the whole target.
        halves[2 * i] = (nodes[i][0] & is_here) ^ rest;
        halves[2 * i + 1] = (nodes[i][1] & is_here) ^ (rest & kSkippedHigh);
      });
    }
    if (const std::optional<bool> fixed = product_.fixed_[at]) {
      each([&, side = *fixed ? 1 : 0](std::size_t i) {
        halves[2 * i + 1 - side] = halves[2 * i + side];
      });
    }
  }

  /// Puts the first `count` children into normal form, and sets their arcs.
  void normalise(std::size_t count) {
    const Rule rule = product_.rule_;
    const auto masks = product_.operands_.run_masks();
    const Partitioning partitioning(product_.operands_.store().partitions());
    for (std::size_t child = 0; child < count; ++child) {
      Key key = key_of(child);
      const auto flag = static_cast<std::uint32_t>(rule.normalise(key));
      std::uint32_t runs = 0;
      for (std::size_t at = 0; at < kOperands; ++at) {
        columns_[at][child] = key[at];
        runs += run_of(key[at]) & masks[at];
      }
      arcs_[child].bits = partitioning.of(runs) << 1 | flag;
    }
    std::array<const LevelIndex*, kOperands> levels;
    for (std::size_t at = 0; at < kOperands; ++at)
      levels[at] = product_.operands_.level_of_page(at);
    for (std::size_t child = 0; child < count; ++child) {
      LevelIndex level = 0;
      for (std::size_t at = 0; at < kOperands; ++at) {
        level = std::max(level, levels[at][LevelFile::page_of(columns_[at][child])]);
      }
      if constexpr (AddsLevels<Rule>) level = std::max(level, rule.least_level(key_of(child)));
      assert(level != 0 || key_of(child) == Key{});
      arcs_[child].bits |= partitioning.queue(level, 0) << 1;
    }
  }

  std::array<std::array<Word, 2 * tuning::kBatch>, kOperands> columns_;
  std::array<Arc, 2 * tuning::kBatch> arcs_;
  const Product& product_;
  typename Operands<K, kOperands>::Reader reader_;
  std::uint64_t copies_ = 0;
};

}  // namespace bddstream::sweep
