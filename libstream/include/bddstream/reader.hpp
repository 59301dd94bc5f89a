#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "bddstream/archive.hpp"
#include "bddstream/detail/token.hpp"
#include "bddstream/edge.hpp"
#include "bddstream/error.hpp"
#include "bddstream/header.hpp"
#include "bddstream/input.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream {

struct ReaderOptions {
  /// Takes a stream that was cut by accident as a partial one, in place of an error.
  bool accept_cut = false;

  /// How many nodes are defined before serial numbers wrap. Only tests have a reason to lower it.
  std::uint32_t serials = 1U << 30;
};

/// Reads and validates one stream, text or binary, as its user walks it depth first:
///
///     void walk(Edge f) {
///       if (!f.is_unread()) return;  // A constant, or a node met before: see cofactors().
///       walk(reader.low(f));
///       walk(reader.high(f));
///       reader.close(f);
///     }
///     walk(reader.root());
///     reader.finish();
///
/// Every unread edge must be walked like this, or skimmed, before the next call. Edges carry true
/// signs and true levels. A stored edge is good until the next close() or skim(), which may reuse
/// its place.
///
/// Where a partial stream ends, the next root(), low(), high() or finish() throws Stopped, and so
/// does skim() with an archive. Until then close() and skim() return temporary edges.
class Reader {
 public:
  static constexpr std::size_t kBytesPerId = 16;

  /// Reads the header and MaxID. With fifos, open every Input before making any Reader.
  explicit Reader(Input input, const ReaderOptions& options = {});
  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  [[nodiscard]] const Header& header() const;
  [[nodiscard]] std::uint64_t table() const;  ///< MaxID.
  [[nodiscard]] bool is_binary() const;
  [[nodiscard]] const std::string& name() const;

  /// See Input::on_wait. A command that also writes should flush there.
  void on_wait(std::function<void()> callback);

  /// Before root(): keeps every node in `archive`, temporary ones too. Stored edges are then the
  /// archive's and stay good for ever, so any subtree can be walked again.
  void keep_in(Archive& archive) { archive_ = &archive; }

  Edge root() { return child_with_care(false, Place::root); }

  Edge low(Edge f) { return child<Place::low>(f.sign()); }

  /// Where the stream skips f's level, this is the low child again, now stored.
  Edge high(Edge f) {
    top_->low = last_;
    top_->low_ticket = last_ticket_;
    top_->phase = Phase::high;
    return child<Place::high>(f.sign());
  }

  /// Returns f as a stored edge, or as a temporary one. For a skipped level that is its child.
  Edge close(Edge f) {
    const detail::Token token = *next_;
    const std::uint32_t id = detail::token::id(token);
    if (!detail::token::is_close(token) || id - 1 >= quick_ids_) [[unlikely]] {
      return close_with_care(f.sign());
    }
    define(id, f.sign());
    return last_;
  }

  /// Reads through an unread edge for the sake of the IDs that it defines; returns as close() does.
  Edge skim(Edge f);

  /// The subtree or reference that was read last.
  [[nodiscard]] Edge last() const { return last_; }

  /// Checks the end mark and that nothing follows it.
  void finish();

  /// Validates whatever is left, from any point of the walk. Returns whether the stream is
  /// complete.
  bool drain();

  /// The children of a stored node.
  Cofactors cofactors(Edge f) { return {low_cofactor(f), high_cofactor(f)}; }
  Edge low_cofactor(Edge f) {
    if (archive_ != nullptr) [[unlikely]]
      return archived_cofactors(f).low;
    const Node& node = nodes_[f.index()];
    return child_of(node, node.low) ^ f.sign();
  }
  Edge high_cofactor(Edge f) {
    if (archive_ != nullptr) [[unlikely]]
      return archived_cofactors(f).high;
    const Node& node = nodes_[f.index()];
    return child_of(node, node.high >> 1) ^ (f.sign() != ((node.high & 1) != 0));
  }

  /// A hint that the children of a constant or stored edge will be wanted soon.
  [[gnu::always_inline]] void prefetch_cofactors(Edge f) const {
    if (archive_ != nullptr) [[unlikely]]
      return;
    __builtin_prefetch(&nodes_[nodes_[f.index()].low]);
    __builtin_prefetch(&nodes_[nodes_[f.index()].high >> 1]);
  }

  /// Whether a constant or stored node has been reached in more than one way. Only there can a walk
  /// come back, so only there is a cache of use.
  [[nodiscard]] bool is_shared(Edge f) const {
    return archive_ != nullptr || (nodes_[f.index()].level_and_flags & kShared) != 0;
  }

  /// A cache key for a constant or stored edge, never given to another function until wraps()
  /// changes. In an archive it is kNoKey past 2^31 nodes.
  [[nodiscard]] std::uint32_t key(Edge f) const {
    const std::uint64_t serial = archive_ != nullptr ? f.index() : nodes_[f.index()].serial;
    return std::min<std::uint64_t>(serial << 1 | static_cast<std::uint64_t>(f.sign()), kNoKey);
  }
  static constexpr std::uint32_t kNoKey = UINT32_MAX;
  [[nodiscard]] std::uint64_t wraps() const { return wraps_; }

  /// Before root(): whether the body is at most `bytes` long, up to 32K, and ends with '.'. It
  /// waits for that many bytes.
  bool is_whole_within(std::size_t bytes);

  /// Figures for the part read so far.
  [[nodiscard]] std::uint64_t nodes() const;
  [[nodiscard]] std::uint64_t temporary_nodes() const { return temporary_nodes_; }
  [[nodiscard]] std::uint64_t bytes() const;
  [[nodiscard]] Level vars() const;  ///< The header's count, or the deepest level if greater.
  [[nodiscard]] double covered() const;

  /// Shows each batch of tokens to `listener` once it has been validated, up to the end mark.
  void tap(std::function<void(std::span<const detail::Token>)> listener);

 private:
  static constexpr std::uint32_t kShared = 1U << 31;
  static constexpr std::uint32_t kBroken = 1U << 30;  // It lost a child before the last wrap.
  static constexpr std::uint32_t kLevelBits = kConstantLevel;
  static constexpr std::uint32_t kIdsInCache = 1U << 14;

  /// Serials below this were given out by ID at the last wrap, and say nothing about age.
  static constexpr std::uint32_t kFirstSerial = 1U << 30;

  /// With an archive, `low` and `high` are the two halves of the node's edge there.
  struct Node {
    std::uint32_t low;              ///< A place.
    std::uint32_t high;             ///< Twice a place, plus 1 if it is complemented.
    std::uint32_t serial;           ///< Counts definitions, so a child's is less than its parent's.
    std::uint32_t level_and_flags;  ///< Level 0 while the ID is undefined.

    [[nodiscard]] Level level() const { return level_and_flags & kLevelBits; }
  };

  /// Names one definition of an ID. That of a temporary node matches no place.
  struct Ticket {
    std::uint32_t place;
    std::uint32_t serial;
  };
  static constexpr Ticket kNoTicket{0, 1};

  enum class Place { root, low, high };
  enum class Phase : std::uint32_t { low, high, skipped };

  /// An open bracket. The first frame stands above the root.
  struct Frame {
    Edge low;
    Ticket low_ticket;
    Level level;  ///< Fixed for each depth.
    Phase phase;
  };

  struct State;

  /// The usual cases. Each check that fails here is made again, with a message, in child_with_care.
  template <Place place>
  [[gnu::always_inline]] Edge child(bool sign) {
    namespace token = detail::token;
    const detail::Token next = *next_;
    if (next == token::kOpen && top_ != deepest_) return open(sign);
    if (place == Place::high && next == token::kOpenNot && top_ != deepest_) return open(!sign);
    const bool is_reference = token::is_reference(next) && (place == Place::high || next % 2 == 0);
    if (is_reference && token::id(next) <= quick_ids_ &&
        nodes_[token::id(next)].level() > top_->level) [[likely]] {
      return refer_to(token::id(next), sign != (next % 2 != 0));
    }
    return child_with_care(sign, place);
  }

  Edge open(bool sign) {
    ++next_;
    ++top_;
    top_->phase = Phase::low;
    return Edge::unread(top_->level) ^ sign;
  }

  Edge refer_to(std::uint32_t place, bool sign) {
    ++next_;
    Node& node = nodes_[place];
    node.level_and_flags |= kShared;
    last_ticket_ = {place, node.serial};
    return last_ = Edge::stored(node.level(), place) ^ sign;
  }

  void define(std::uint32_t place, bool sign) {
    if (!holds(top_->low_ticket) || !holds(last_ticket_)) [[unlikely]]
      refuse_children();
    ++next_;
    const std::uint32_t high = last_ticket_.place << 1 | (last_.sign() != sign ? 1 : 0);
    nodes_[place] = {top_->low_ticket.place, high, next_serial_, top_->level};
    last_ticket_ = {place, next_serial_};
    last_ = Edge::stored(top_->level, place) ^ sign;
    --top_;
    if (++next_serial_ == end_serial_) [[unlikely]]
      wrap_serials();
  }

  [[nodiscard]] bool holds(Ticket ticket) const {
    return nodes_[ticket.place].serial == ticket.serial;
  }

  [[nodiscard]] static bool is_replaced(const Node& child, const Node& parent) {
    return child.serial >= std::max(parent.serial, kFirstSerial) ||
           (parent.level_and_flags & kBroken) != 0;
  }

  Edge child_of(const Node& parent, std::uint32_t place) {
    const Node& node = nodes_[place];
    if (is_replaced(node, parent)) [[unlikely]]
      refuse_replaced_child();
    return Edge::stored(node.level(), place);
  }

  Cofactors archived_cofactors(Edge f);
  Edge child_with_care(bool sign, Place place);
  Edge refer_with_care(detail::Token token, bool sign);
  Edge close_with_care(bool sign);
  Edge close_unsaved(bool sign);
  void skim_to(std::size_t base, bool at_child, Edge f);
  detail::Token peek();
  void deepen();
  std::uint32_t place_to_define(std::uint32_t id);
  void wrap_serials();
  void note_partial(bool child_is_done);
  [[nodiscard]] std::size_t depth() const;
  [[nodiscard]] Error error(std::string_view cause) const;
  [[noreturn]] void refuse_children() const;
  [[noreturn]] void refuse_replaced_child() const;

  const detail::Token* next_ = nullptr;
  Frame* top_ = nullptr;
  Frame* deepest_ = nullptr;
  Edge last_;
  Ticket last_ticket_{};
  std::uint32_t quick_ids_ = 0;  // Up to here an ID is its own place in nodes_, and is allowed.
  std::uint32_t next_serial_ = kFirstSerial;
  std::uint32_t end_serial_;
  PageArray<Node> nodes_;
  Archive* archive_ = nullptr;
  std::uint64_t wraps_ = 0;
  std::uint64_t temporary_nodes_ = 0;
  std::unique_ptr<State> state_;
};

/// Reads a whole stream into `archive` and returns its root. A partial stream throws Stopped.
Edge read_into(Archive& archive, Reader& reader);

}  // namespace bddstream
