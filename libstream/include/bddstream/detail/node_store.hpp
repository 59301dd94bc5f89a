#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "bddstream/edge.hpp"
#include "bddstream/handle.hpp"

namespace bddstream {
class Reader;
class Writer;
}  // namespace bddstream

namespace bddstream::detail {

/// The shared nodes of some functions, for work that visits them one by one and computes nothing.
/// Past its memory the nodes go to a temporary file and the unique table forgets, so that equal
/// functions may have different edges. No node is ever freed.
class NodeStore {
 public:
  /// It takes at most seven tenths of `memory`.
  explicit NodeStore(std::size_t memory);
  NodeStore(const NodeStore&) = delete;
  NodeStore& operator=(const NodeStore&) = delete;
  ~NodeStore();

  /// Reads a stream to its end. What a partial one leaves open becomes an unknown leaf.
  Edge read(Reader& reader);
  [[nodiscard]] bool complete() const;

  /// An unknown leaf is a variable below all real ones.
  static constexpr bool is_unknown(Edge f) { return f.level() > kMaxLevel && !f.is_constant(); }

  /// "If x(level) then high else low", for children that are below `level`.
  Edge node(Level level, Edge low, Edge high);
  Cofactors cofactors(Edge f);

  /// Drives `writer` through `f`, and throws Stopped at the first unknown leaf.
  Handle write(Edge f, Writer& writer);

  /// Frees the unique table, as write() does.
  void release_tables();

 private:
  struct State;

  Edge fresh_unknown();

  std::unique_ptr<State> state_;
};

}  // namespace bddstream::detail
