#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "bddstream/archive.hpp"
#include "bddstream/detail/token.hpp"
#include "bddstream/edge.hpp"
#include "bddstream/header.hpp"
#include "bddstream/input.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream {

namespace detail {
class TokenReader;
}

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
/// Where a partial stream ends, root(), low(), high() or finish() throws Stopped.
class Reader {
 public:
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

  Edge root() { return child(false, true); }

  Edge low(Edge f) { return child(f.sign(), false); }

  /// Where the stream skips f's level, this is the low child again, now stored.
  Edge high(Edge f) {
    top_->low = last_;
    top_->low_serial = last_serial_;
    return *next_ == detail::token::kClose ? skipped_child() : child(f.sign(), true);
  }

  /// Returns f as a stored edge, or as a temporary one. For a skipped level that is its child.
  Edge close(Edge f) {
    const detail::Token token = *next_;
    if (detail::token::is_close(token) && detail::token::id(token) - 1 < quick_ids_) [[likely]] {
      ++next_;
      define(detail::token::id(token));
    } else {
      close_with_care();
    }
    last_ = last_ ^ f.sign();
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
  Cofactors cofactors(Edge f) {
    if (archive_ != nullptr) return archive_->cofactors(f);
    const Node& node = nodes_[f.index()];
    return {child_of(node, node.low) ^ f.sign(),
            child_of(node, node.high >> 1) ^ (f.sign() != ((node.high & 1) != 0))};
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

  /// Whether the stream ends within `bytes` more. It waits for that many.
  bool ends_within(std::size_t bytes);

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
  static constexpr std::uint32_t kLevelBits = kConstantLevel;

  /// Serials below this were given out by ID at the last wrap, and say nothing about age.
  static constexpr std::uint32_t kFirstSerial = 1U << 30;

  /// With an archive, `low` and `high` are the two halves of the node's edge there.
  struct Node {
    std::uint32_t low;              ///< An ID.
    std::uint32_t high;             ///< Twice an ID, plus 1 if it is complemented.
    std::uint32_t serial;           ///< Counts definitions, so a child's is less than its parent's.
    std::uint32_t level_and_flags;  ///< Level 0 while the ID is undefined.
  };

  /// An open bracket.
  struct Frame {
    Edge low;
    std::uint32_t low_serial;
    Level level;  ///< Fixed for each depth.
  };

  struct Source;

  Edge child(bool sign, bool may_be_complemented);
  Edge child_with_care(bool sign, bool may_be_complemented);
  Edge skipped_child();
  Edge refer_to(std::uint32_t id, bool sign);
  Edge child_of(const Node& parent, std::uint32_t id);
  void define(std::uint32_t id);
  void close_with_care();

  const detail::Token* next_ = nullptr;
  Frame* top_ = nullptr;
  Frame* deepest_ = nullptr;
  Edge last_;
  std::uint32_t last_serial_ = 0;
  std::uint32_t quick_ids_ = 0;
  PageArray<Node> nodes_;
  Archive* archive_ = nullptr;
  std::uint64_t wraps_ = 0;
  std::uint64_t temporary_nodes_ = 0;
  std::unique_ptr<Source> source_;
};

/// Reads a whole stream into `archive` and returns its root. A partial stream throws Stopped.
Edge read_into(Archive& archive, Reader& reader);

}  // namespace bddstream
