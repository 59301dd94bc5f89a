#pragma once

#include <cstdint>
#include <optional>

#include "bddstream/spill_array.hpp"
#include "core.hpp"
#include "edge_map.hpp"
#include "fold.hpp"

namespace bddstream::sbdd {

/// Copies functions out of one plain graph. The word of each node is kept for later calls, for as
/// long as no node moves.
class NodeWords {
 public:
  std::uint64_t operator()(const Bdd& f, const Copying::Join& join);
  void forget() { memo_.reset(); }

 private:
  /// A hash map while few of the graph's nodes have a word, and then an array over all. That is
  /// paged, since this is how functions leave a graph that has filled the memory.
  struct Memo {
    std::optional<std::uint64_t> find(Edge f);
    void add(Edge f, std::uint64_t word);
    void start_array();

    const Core& core;
    std::uint64_t moves;
    EdgeMap<std::uint64_t> sparse = {};
    std::optional<SpillArray<std::uint64_t>> dense = {};
  };

  std::optional<Memo> memo_;
};

}  // namespace bddstream::sbdd
