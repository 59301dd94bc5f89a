#pragma once

#include <cstdint>
#include <utility>

#include "bddstream/reader.hpp"

namespace bddstream::detail {

/// The stored nodes of any reader, as StoredWalk needs them. A view is good until the next read.
class ReaderView {
 public:
  using Ref = Edge;

  ReaderView() = default;
  explicit ReaderView(Reader& reader) : reader_(&reader) {}

  static Ref ref(Edge f) { return f; }
  static Level level(Ref f) { return f.level(); }
  [[nodiscard]] bool is_shared(Ref f) const { return reader_->is_shared(f); }
  [[nodiscard]] std::uint32_t key(Ref f) const { return reader_->key(f); }
  [[nodiscard]] Cofactors cofactors(Ref f) const { return reader_->cofactors(f); }

 private:
  Reader* reader_ = nullptr;
};

/// The same for a reader with no archive, in half the instructions.
class TableView {
 public:
  struct Ref {
    std::uint32_t place_and_sign = 0;

    [[nodiscard]] std::uint32_t bits() const { return place_and_sign; }
    [[nodiscard]] std::uint32_t sign() const { return place_and_sign & 1; }
  };

  TableView() = default;
  explicit TableView(Reader& reader) : reader_(&reader), nodes_(reader.nodes_.data()) {}

  static Ref ref(Edge f) { return {static_cast<std::uint32_t>(f.index() << 1 | (f.bits() & 1))}; }
  [[nodiscard]] Level level(Ref f) const { return node(f).level(); }
  [[nodiscard]] bool is_shared(Ref f) const { return node(f).is_shared(); }
  [[nodiscard]] std::uint32_t key(Ref f) const { return node(f).serial << 1 | f.sign(); }

  [[nodiscard, gnu::always_inline]] std::pair<Ref, Ref> cofactors(Ref f) const {
    const StoredNode& parent = node(f);
    const Ref low{parent.low << 1 | f.sign()};
    const Ref high{parent.high ^ f.sign()};
    parent.prefetch_chain();
    if (parent.has_lost(nodes_[parent.low]) || parent.has_lost(node(high))) [[unlikely]]
      reader_->refuse_lost_child();
    return {low, high};
  }

 private:
  [[nodiscard]] const StoredNode& node(Ref f) const { return nodes_[f.bits() >> 1]; }

  const Reader* reader_ = nullptr;
  const StoredNode* nodes_ = nullptr;
};

}  // namespace bddstream::detail
