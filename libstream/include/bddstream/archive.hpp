#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "bddstream/edge.hpp"
#include "bddstream/page_array.hpp"

namespace bddstream {

class TempFile;

/// Any number of nodes with random access, in bounded memory. Nodes are only ever appended,
/// children first, and are not made unique. What does not fit the cache goes to an unlinked
/// temporary file, at 16 bytes a node. Reader::keep_in fills one from a stream.
class Archive {
 public:
  /// The cache takes memory as it is used, up to `cache_bytes`.
  explicit Archive(std::size_t cache_bytes);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive();

  /// The function "if x(level) then high else low", or `low` itself if the two edges are equal.
  Edge add(Level level, Edge low, Edge high) {
    if (low == high) return low;
    const std::uint64_t index = size_ + 1;
    entry(index, true) = {low.regular(), high ^ low.sign()};
    size_ = index;
    return Edge::stored(level, index) ^ low.sign();
  }

  /// `f` is a node of this archive, not a constant.
  Cofactors cofactors(Edge f) {
    const Cofactors& regular = entry(f.index(), false);
    return {regular.low ^ f.sign(), regular.high ^ f.sign()};
  }

  /// Indices run from 1 to size(), and a node's is greater than its children's.
  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  static constexpr std::size_t kPageNodes = 256;

  /// The cache is direct-mapped: page p can only be in frame p & frame_mask_.
  struct Frame {
    std::uint64_t page_after : 63;  ///< The page's number plus 1; 0 in an empty frame.
    std::uint64_t dirty : 1;
  };

  Cofactors& entry(std::uint64_t index, bool for_writing) {
    const std::uint64_t page = index / kPageNodes;
    const std::size_t frame = page & frame_mask_;
    if (frame >= frames_.capacity() || frames_[frame].page_after != page + 1) [[unlikely]] {
      load(page);
    }
    if (for_writing) frames_[frame].dirty = 1;
    return nodes_[frame * kPageNodes + index % kPageNodes];
  }
  void load(std::uint64_t page);

  PageArray<Cofactors> nodes_;
  PageArray<Frame> frames_;
  std::size_t frame_mask_;
  std::uint64_t size_ = 0;
  std::unique_ptr<TempFile> file_;
};

}  // namespace bddstream
