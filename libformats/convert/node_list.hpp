#pragma once

#include <cstdint>
#include <set>

#include "bddstream/detail/poll.hpp"
#include "bddstream/spill_array.hpp"
#include "libformats/convert/diagram.hpp"

namespace bddstream::convert {

/// The nodes that a diagram's roots reach, numbered from 1 with children before parents.
class NodeList {
 public:
  /// Frees the store's table to make room for itself.
  explicit NodeList(Diagram& diagram);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] const std::set<Level>& levels() const { return levels_; }

  /// A regular edge.
  Edge node(std::uint64_t number) { return nodes_.get(number); }

  /// 0 for a constant.
  std::uint64_t number(Edge f) { return places_.get(f.index()).number; }

  /// The function's value when all variables are 1.
  bool value_at_ones(Edge f) { return places_.get(f.index()).value_at_ones != f.sign(); }

 private:
  struct Place {
    std::uint64_t number : 63;
    bool value_at_ones : 1;
  };

  void visit(Edge f);

  detail::NodeStore& store_;
  SpillArray<Edge> nodes_;
  SpillArray<Place> places_;  // By Edge::index.
  std::set<Level> levels_;
  std::uint64_t size_ = 0;
  detail::Poll poll_;
};

}  // namespace bddstream::convert
