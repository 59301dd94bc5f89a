#pragma once

#include <cstdint>
#include <optional>

#include "bddstream/edge.hpp"
#include "bddstream/spill_array.hpp"
#include "libsbdd/src/node_words.hpp"
#include "libsweep/storage/diagram.hpp"

namespace bddstream::detail {

/// The nodes of very many functions that have left the memory, in the order in which they came.
/// The functions share nodes here, and a further node costs one append. Nodes are not made unique,
/// so a function is copied out and reduced before any other use.
///
/// An edge is constant only if its function is, and no variable of the function is above the edge's
/// level. The order of the variables must not change while the log is in use.
class NodeLog {
 public:
  using Join = sbdd::Copying::Join;

  NodeLog();

  /// `level` is above both children.
  Edge add(Level level, Edge low, Edge high);
  /// Nodes that an earlier call has added are shared, until forget_memory().
  Edge add(const sbdd::Bdd& f);
  Edge add(const sweep::Diagram& f);
  void forget_memory() { from_memory_.forget(); }

  /// Gives each node of `f` a word, children first. Nothing if it has more than `most` nodes.
  std::optional<std::uint64_t> fold(Edge f, std::uint64_t most, const Join& join);

 private:
  /// A fold keeps its words in the records. A separate array would be written at scattered places,
  /// and its file would be full of holes.
  struct Record {
    Edge low;
    Edge high;
    std::uint64_t last_fold;
    std::uint64_t word;
  };

  std::optional<std::uint64_t> word_of(Edge f);

  SpillArray<Record> records_;
  std::uint64_t size_ = 0;
  std::uint64_t folds_ = 0;
  sbdd::NodeWords from_memory_;
};

}  // namespace bddstream::detail
