#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>

#include "bddstream/edge.hpp"
#include "bddstream/handle.hpp"

namespace bddstream {

class Reader;
class Writer;

/// Functions of any size, for the operations that one pass over a stream cannot do. While it fits
/// its memory it is an ordinary BDD package, less garbage collection. After that its nodes go to a
/// temporary file and its tables forget, so that equal functions may have different edges; the
/// Writer makes the result canonical again.
///
///     Workspace space(cache_allowance());
///     const Edge f = space.exists(space.read(reader), levels);
///     write_stream(output, header, options, [&](Writer& w) { return space.write(f, w); });
///
/// Edges stay good as long as the Workspace. The operations recurse, and may throw Stopped.
class Workspace {
 public:
  explicit Workspace(std::size_t memory);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  /// Reads a stream to its end. What a partial one leaves open becomes an unknown leaf, and the
  /// operations keep every value that does not depend on one.
  Edge read(Reader& reader);

  static constexpr bool is_unknown(Edge f) { return f.level() > kMaxLevel && !f.is_constant(); }

  /// Whether every stream that was read was complete.
  [[nodiscard]] bool complete() const;

  /// "If x(level) then high else low", for children that are below `level`.
  Edge node(Level level, Edge low, Edge high);

  /// `f` is not a constant.
  Cofactors cofactors(Edge f);

  Edge exists(Edge f, std::span<const Level> levels);
  Edge forall(Edge f, std::span<const Level> levels);

  /// Replaces variables by functions, all at once. Constants restrict `f`, and variables reorder
  /// it.
  Edge compose(Edge f, const std::map<Level, Edge>& functions);

  /// Drives `writer` through `f`, and throws Stopped at the first unknown leaf.
  Handle write(Edge f, Writer& writer);

  /// Frees the tables that only make operations faster, which is half of the memory.
  /// write() does so first.
  void release_tables();

  /// Calls `listener` now and then during long work, with the number of nodes made so far.
  void on_progress(std::function<void(std::uint64_t nodes)> listener);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace bddstream
