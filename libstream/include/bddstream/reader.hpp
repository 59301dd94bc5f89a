#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "bddstream/archive.hpp"
#include "bddstream/detail/read_cursor.hpp"
#include "bddstream/edge.hpp"
#include "bddstream/error.hpp"
#include "bddstream/header.hpp"
#include "bddstream/input.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream {

namespace detail {
class Remainder;
class TableView;
}  // namespace detail

struct ReaderOptions {
  /// Takes a stream that was cut by accident as a partial one, in place of an error.
  bool accept_cut = false;

  /// Lets a second thread decode a long regular file.
  bool read_ahead = false;

  /// Looks through a short regular file first, and raises the header's count of variables if the
  /// body goes deeper. A result that may be cut short needs the true count in its own header.
  bool check_vars = false;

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
///
/// The part of the table that the memory budget cannot hold is paged to a temporary file.
class Reader {
 public:
  static constexpr std::size_t kBytesPerId = 16;

  /// Reads the header and MaxID. With fifos, open every Input before making any Reader.
  explicit Reader(Input input, const ReaderOptions& options = {});
  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  [[nodiscard]] const Header& header() const;
  [[nodiscard]] std::uint64_t table() const;  ///< MaxID, as far as it has risen.
  [[nodiscard]] bool is_binary() const;
  [[nodiscard]] const std::string& name() const;

  /// See Input::on_wait. A command that also writes should flush there.
  void on_wait(std::function<void()> callback);

  /// Before root(): keeps every node in `archive`, temporary ones too. Stored edges are then the
  /// archive's and stay good for ever, so any subtree can be walked again.
  void keep_in(Archive& archive) {
    archive_ = &archive;
    at_.quick_end = 0;
  }

  /// Before root(), for a user that adds up weights. Without it, walking a number stream throws as
  /// require_boolean() does. The edges of a number stream have no signs, and cannot be archived.
  void accept_numbers();

  /// Throws for a number stream.
  void require_boolean() const;

  Edge root() {
    require_accepted();
    return child_with_care(false, Place::root);
  }

  /// In a number stream, the weight before `child`, which root() or high() has just given.
  [[nodiscard]] Int128 weight_before(Edge child) const;

  /// In a number stream, the weight on the 1-edge of a stored node.
  Int128 weight_of(Edge f);

  [[gnu::always_inline]] Edge low(Edge f) {
    if (at_.try_open_low()) return just_opened() ^ f.sign();
    if (at_.try_refer_low()) return just_stored() ^ f.sign();
    return child_with_care(f.sign(), Place::low);
  }

  /// Where the stream skips f's level, this is the low child again, now stored.
  [[gnu::always_inline]] Edge high(Edge f) {
    const bool sign = f.sign() != detail::token::has_not(*at_.next);
    if (at_.try_open_high()) return just_opened() ^ sign;
    if (at_.try_refer_high()) return just_stored() ^ sign;
    return child_with_care(f.sign(), Place::high);
  }

  /// Returns f as a stored edge, or as a temporary one. For a skipped level that is its child.
  [[gnu::always_inline]] Edge close(Edge f) {
    if (!at_.try_close()) close_with_care();
    return ended(f);
  }

  /// Reads through an unread edge for the sake of the IDs that it defines; returns as close() does.
  Edge skim(Edge f);

  /// What close() or skim() gave for `f`, which must be the last subtree that was read.
  [[nodiscard, gnu::always_inline]] Edge ended(Edge f) const {
    if (archive_ != nullptr) [[unlikely]]
      return last_archived() ^ f.sign();
    return (at_.last == detail::ReadCursor::kTemporary ? Edge::temporary()
                                                       : edge_to(at_.last.place)) ^
           f.sign();
  }

  /// Checks the end mark and that nothing follows it.
  void finish();

  /// Validates whatever is left, from any point of the walk. Returns whether the stream is
  /// complete.
  bool drain();

  /// The children of a stored node.
  [[gnu::always_inline]] Cofactors cofactors(Edge f) {
    if (archive_ != nullptr) [[unlikely]]
      return archived_cofactors(f);
    if (f.index() < first_paged_) nodes_[f.index()].prefetch_chain();
    const Node node = node_at(f.index());
    return {child_of(node, node.low) ^ f.sign(),
            child_of(node, node.high >> 1) ^ (f.sign() != ((node.high & 1) != 0))};
  }

  /// Whether a constant or stored node has been reached in more than one way. Only there can a walk
  /// come back, so only there is a cache of use.
  [[nodiscard]] bool is_shared(Edge f) const {
    return archive_ != nullptr || node_at(f.index()).is_shared();
  }

  /// A cache key for a constant or stored edge, never given to another function until wraps()
  /// changes. In an archive it is kNoKey past 2^31 nodes.
  [[nodiscard]] std::uint32_t key(Edge f) const {
    const std::uint64_t serial = archive_ != nullptr ? f.index() : node_at(f.index()).serial;
    return std::min<std::uint64_t>(serial << 1 | static_cast<std::uint64_t>(f.sign()), kNoKey);
  }
  static constexpr std::uint32_t kNoKey = UINT32_MAX;
  [[nodiscard]] std::uint64_t wraps() const { return wraps_; }

  /// Before root(): whether the body is at most `bytes` long, up to 32K, and ends with '.'. It
  /// waits for that many bytes.
  bool is_whole_within(std::size_t bytes) { return deepest_level_within(bytes).has_value(); }

  /// The same, but for such a body it tells the deepest level that has a bracket.
  std::optional<Level> deepest_level_within(std::size_t bytes);

  /// Before root(): reads the body under another header, such as one with other levels in its list.
  void set_header(Header header);
  [[nodiscard]] bool has_new_header() const;

  /// Figures for the part read so far.
  [[nodiscard]] std::uint64_t nodes() const;
  [[nodiscard]] std::uint64_t temporary_nodes() const { return temporary_nodes_; }
  [[nodiscard]] std::uint64_t bytes() const;
  [[nodiscard]] Level vars() const;  ///< The header's count, or the deepest level if greater.
  [[nodiscard]] double covered() const;

  /// Shows each batch of tokens to `listener` once it has been validated, up to the end mark.
  void tap(std::function<void(std::span<const detail::Token>)> listener);

 private:
  friend class detail::Remainder;
  friend class detail::TableView;
  using Node = detail::StoredNode;
  enum class Place { root, low, high };
  struct State;

  [[nodiscard]] Edge just_opened() const { return Edge::unread(at_.top->level); }
  [[nodiscard]] Edge just_stored() const {
    return Edge::stored(nodes_[at_.last.place].level(), at_.last.place);
  }

  [[nodiscard, gnu::always_inline]] Node node_at(std::uint32_t place) const {
    if (place >= first_paged_) [[unlikely]]
      return paged_node(place);
    return nodes_[place];
  }
  [[nodiscard, gnu::always_inline]] Edge edge_to(std::uint32_t place) const {
    return Edge::stored(node_at(place).level(), place);
  }
  [[gnu::always_inline]] Edge child_of(const Node& parent, std::uint32_t place) {
    const Node node = node_at(place);
    if (parent.has_lost(node)) [[unlikely]]
      refuse_lost_child();
    return Edge::stored(node.level(), place);
  }

  Cofactors archived_cofactors(Edge f);
  void require_accepted() const;
  Edge child_with_care(bool sign, Place place);
  detail::Token read_weight(Place place);
  [[nodiscard]] Edge last_archived() const;
  void refer_with_care(std::uint32_t id);
  void skip_level(detail::Token token);
  void close_with_care();
  void close_unsaved();
  void archive_top_node();
  void skim_to(std::size_t base);
  detail::Token peek();
  void next_batch();
  void deepen();
  [[nodiscard]] Node paged_node(std::uint32_t place) const;
  void store(std::uint32_t place, const Node& node);
  [[nodiscard]] bool holds(detail::ReadCursor::Definition definition) const;
  void share(std::uint32_t place);
  std::uint32_t place_to_define(std::uint32_t id);
  void reach(std::uint32_t place, std::size_t last_place);
  void wrap_serials();
  void reach_mark(double covered);
  void reach_partial_mark(bool child_is_done);
  [[nodiscard]] std::size_t depth() const;
  [[nodiscard]] Error error(std::string_view cause) const;
  [[noreturn]] void refuse_children() const;
  [[noreturn]] void refuse_lost_child() const;

  detail::ReadCursor at_{};
  PageArray<Node> nodes_;
  std::uint32_t first_paged_ = UINT32_MAX;  // The places from here on are not in nodes_.
  Archive* archive_ = nullptr;
  std::uint64_t wraps_ = 0;
  std::uint64_t temporary_nodes_ = 0;
  std::unique_ptr<State> state_;
};

/// Reads a whole stream into `archive` and returns its root. A partial stream throws Stopped.
Edge read_into(Archive& archive, Reader& reader);

}  // namespace bddstream
