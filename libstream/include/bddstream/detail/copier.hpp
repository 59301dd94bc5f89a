#pragma once

#include <functional>
#include <utility>

#include "bddstream/edge.hpp"
#include "bddstream/spill_array.hpp"

namespace bddstream::detail {

/// The table of a Fold that copies a stream to where its nodes can be reached at random. Unlike
/// read_into(), it lets the caller note something about each node, and keeps what a partial stream
/// knows.
class Copier {
 public:
  using Value = Edge;
  using MakeNode = std::function<Edge(Level, Edge low, Edge high)>;

  Copier(std::size_t cache_bytes, MakeNode make_node)
      : copies_(cache_bytes), make_node_(std::move(make_node)) {}

  Edge load(Edge f) { return copies_.get(f.index()) ^ f.sign(); }
  void store(Edge f, Edge copy) { copies_.set(f.index(), copy ^ f.sign()); }
  Edge join(Level level, Edge low, Edge high) {
    return low == high ? low : make_node_(level, low, high);
  }

 private:
  SpillArray<Edge> copies_;
  MakeNode make_node_;
};

}  // namespace bddstream::detail
