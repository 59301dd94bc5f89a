#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "bddstream/sbdd/manager.hpp"

// Not public. Whole functions in and out of a manager, node by node and with no handles. The
// manager must have Edges::negate and no truth-table leaves. On either side an edge is a word that
// is 0 for false and whose lowest bit complements it.
namespace bddstream::sbdd::nodes {

/// Gives each node of a function a word of the caller's, children first. The words are kept for
/// later calls, for as long as the manager moves no node.
class Fold {
 public:
  using Join = std::function<std::uint64_t(Level level, std::uint64_t low, std::uint64_t high)>;

  Fold();
  ~Fold();

  std::uint64_t operator()(const Bdd& f, const Join& join);
  void forget();

 private:
  class Memo;
  std::unique_ptr<Memo> memo_;
};

using Make = std::function<std::uint32_t(Var var, std::uint32_t low, std::uint32_t high)>;

/// The function whose edge `make_all` returns. It may be run again, if room has to be made.
Bdd build(const Manager& manager, const std::function<std::uint32_t(const Make&)>& make_all);

}  // namespace bddstream::sbdd::nodes
