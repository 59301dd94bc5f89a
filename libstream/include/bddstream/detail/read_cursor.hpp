#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>

#include "bddstream/detail/prefetch.hpp"
#include "bddstream/detail/token.hpp"
#include "bddstream/edge.hpp"

namespace bddstream::detail {

/// An entry of a reader's table. Its index is its place, which is the ID unless IDs are scattered.
struct StoredNode {
  static constexpr std::uint32_t kShared = 1U << 31;
  static constexpr std::uint32_t kBroken = 1U << 30;  ///< It lost a child before the last wrap.

  /// Serials below this were given out by place at the last wrap, and say nothing about age.
  static constexpr std::uint32_t kFirstSerial = 1U << 30;

  // With an archive, `low` and `high` are the two halves of the node's edge there.
  std::uint32_t low;              ///< A place.
  std::uint32_t high;             ///< Twice a place, plus 1 if it is complemented.
  std::uint32_t serial;           ///< Counts definitions, so a child's is less than its parent's.
  std::uint32_t level_and_flags;  ///< Level 0 while the ID is undefined.

  [[nodiscard]] Level level() const { return level_and_flags & kConstantLevel; }
  [[nodiscard]] bool is_shared() const { return (level_and_flags & kShared) != 0; }
  [[nodiscard]] Edge archived() const { return std::bit_cast<Edge>(std::array{low, high}); }
  void set_archived(Edge f) {
    low = static_cast<std::uint32_t>(f.bits());
    high = f.bits() >> 32;
  }
  [[nodiscard]] bool has_lost(const StoredNode& child) const {
    return child.serial >= std::max(serial, kFirstSerial) || (level_and_flags & kBroken) != 0;
  }

  /// Until IDs are reused, the nodes of a chain lie just before their parents.
  [[gnu::always_inline]] void prefetch_chain() const {
    prefetch(this, -4);
    prefetch(this, -10);
  }
};

/// Where a reader stands, and the steps that are usual from there. A try_ step that returns false
/// has changed nothing; Reader then makes the same checks again with care, and with messages. This
/// is a plain value so that a loop can keep a copy in registers. Signs are relative here, as they
/// are in the stream.
struct ReadCursor {
  /// Names one definition of an ID. The two special ones match no place.
  struct Definition {
    std::uint32_t place;
    std::uint32_t serial;
    bool operator==(const Definition&) const = default;
  };
  static constexpr Definition kTemporary{0, 1};
  static constexpr Definition kJustOpened{0, 2};

  /// Which child is being read. The first two are the complement bit of a high child.
  enum class Side : std::uint32_t { high, high_not, low, skipped };

  /// An open bracket. The first frame stands above the root.
  struct Frame {
    Definition low;
    Level level;  ///< Fixed for each depth.
    Side side;
  };

  const Token* next;
  Frame* top;
  Frame* deepest;
  StoredNode* nodes;
  Definition last;          ///< What the last step gave.
  std::uint32_t quick_end;  ///< Below this an ID is allowed, and is its own place.
  std::uint32_t next_serial;
  std::uint32_t last_serial;

  [[gnu::always_inline]] bool try_open_low() {
    if (*next != token::kOpen || top == deepest) return false;
    open();
    return true;
  }

  [[gnu::always_inline]] bool try_open_high() {
    if (!token::is_open(*next) || top == deepest) return false;
    begin_high(*next == token::kOpenNot);
    open();
    return true;
  }

  [[gnu::always_inline]] bool try_refer_low() {
    if (!token::is_plain_reference(*next) || !can_refer_to(token::id(*next))) return false;
    refer_to(token::id(*next));
    return true;
  }

  [[gnu::always_inline]] bool try_refer_high() {
    if (!token::is_reference(*next) || !can_refer_to(token::id(*next))) return false;
    begin_high(!token::is_plain_reference(*next));
    refer_to(token::id(*next));
    return true;
  }

  [[gnu::always_inline]] bool try_close() {
    const std::uint32_t id = token::id(*next);
    if (!token::is_close(*next) || id == 0 || id >= quick_end || !can_define() ||
        next_serial == last_serial) {
      return false;
    }
    nodes[id] = close_as(id);
    return true;
  }

  [[nodiscard]] bool can_refer_to(std::uint32_t id) const {
    return id < quick_end && nodes[id].level() > top->level;
  }
  [[nodiscard]] bool holds(Definition definition) const {
    return nodes[definition.place].serial == definition.serial;
  }
  [[nodiscard]] bool can_define() const { return holds(top->low) && holds(last); }

  /// IDs go anywhere in the table. Asking for them early lets their cache misses overlap.
  [[gnu::always_inline]] void advance() {
    ++next;
    prefetch(nodes, token::id(next[token::kLookAhead - 1]));
  }

  void begin_high(bool complemented) const {
    top->low = last;
    top->side = static_cast<Side>(complemented);
  }

  [[gnu::always_inline]] void open() {
    advance();
    assert(top != deepest);
    ++top;
    top->side = Side::low;
    last = kJustOpened;
  }

  [[gnu::always_inline]] void refer_to(std::uint32_t place) {
    advance();
    nodes[place].level_and_flags |= StoredNode::kShared;
    last = {place, nodes[place].serial};
  }

  /// Returns the entry for `place`.
  [[gnu::always_inline]] StoredNode close_as(std::uint32_t place) {
    advance();
    assert(place != 0 && (top->side == Side::high || top->side == Side::high_not));
    const std::uint32_t high = last.place << 1 | static_cast<std::uint32_t>(top->side);
    const StoredNode node{top->low.place, high, next_serial, top->level};
    last = {place, next_serial++};
    --top;
    return node;
  }
};

}  // namespace bddstream::detail
