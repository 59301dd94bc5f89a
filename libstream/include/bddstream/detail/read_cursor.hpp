#pragma once

#include <algorithm>
#include <cstdint>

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
  [[nodiscard]] bool has_lost(const StoredNode& child) const {
    return child.serial >= std::max(serial, kFirstSerial) || (level_and_flags & kBroken) != 0;
  }
};

/// Where a reader stands, and the steps that are usual from there. A try_ step that returns false
/// has taken no token; Reader then makes the same checks again with care, and with messages. This
/// is a plain value so that a loop can keep a copy in registers.
struct ReadCursor {
  /// Names one definition of an ID. That of a temporary node matches no place.
  struct Ticket {
    std::uint32_t place;
    std::uint32_t serial;
  };
  static constexpr Ticket kNoTicket{0, 1};

  enum class Phase : std::uint32_t { low, high, skipped };

  /// An open bracket. The first frame stands above the root.
  struct Frame {
    Edge low;
    Ticket low_ticket;
    Level level;  ///< Fixed for each depth.
    Phase phase;
  };

  const Token* next;
  Frame* top;
  Frame* deepest;
  StoredNode* nodes;
  Edge last;  ///< What the last step gave.
  Ticket last_ticket;
  std::uint32_t quick_ids;  ///< Up to here an ID is allowed, and is its own place.
  std::uint32_t next_serial;
  std::uint32_t last_serial;

  /// Whether the last step opened a bracket. Otherwise it ended a child.
  [[nodiscard]] bool has_just_opened() const { return last.is_unread() && !last.is_temporary(); }

  [[gnu::always_inline]] bool try_low(bool sign) {
    return !token::has_not(*next) && try_child(sign);
  }

  [[gnu::always_inline]] bool try_high() {
    begin_high();
    return try_child(last.sign() != token::has_not(*next));
  }

  [[gnu::always_inline]] bool try_close() {
    const std::uint32_t id = token::id(*next);
    if (!token::is_close(*next) || id - 1 >= quick_ids || !can_define() ||
        next_serial == last_serial) {
      return false;
    }
    define(id);
    return true;
  }

  [[gnu::always_inline]] bool try_child(bool sign) {
    if (token::is_reference(*next)) {
      const std::uint32_t id = token::id(*next);
      if (id > quick_ids || nodes[id].level() <= top->level) return false;
      refer_to(id, sign);
    } else {
      if (!token::is_open(*next) || top == deepest) return false;
      open(sign);
    }
    return true;
  }

  void begin_high() const {
    top->low = last;
    top->low_ticket = last_ticket;
    top->phase = Phase::high;
  }

  void open(bool sign) {
    ++next;
    ++top;
    top->phase = Phase::low;
    last = Edge::unread(top->level) ^ sign;
  }

  void refer_to(std::uint32_t place, bool sign) {
    ++next;
    StoredNode& node = nodes[place];
    node.level_and_flags |= StoredNode::kShared;
    last_ticket = {place, node.serial};
    last = Edge::stored(node.level(), place) ^ sign;
  }

  [[nodiscard]] bool holds(Ticket ticket) const {
    return nodes[ticket.place].serial == ticket.serial;
  }
  [[nodiscard]] bool can_define() const { return holds(top->low_ticket) && holds(last_ticket); }

  void define(std::uint32_t place) {
    ++next;
    const Frame frame = *top--;
    const std::uint32_t high = last_ticket.place << 1 | (last.sign() != frame.low.sign() ? 1 : 0);
    nodes[place] = {frame.low_ticket.place, high, next_serial, frame.level};
    last_ticket = {place, next_serial++};
    last = Edge::stored(frame.level, place) ^ frame.low.sign();
  }
};

}  // namespace bddstream::detail
