#pragma once

#include <memory>
#include <vector>

#include "bddstream/detail/lossy_cache.hpp"
#include "libproblem/constraints/search/search.hpp"
#include "libproblem/constraints/search/segment.hpp"

namespace bddstream {
class Writer;
}

namespace bddstream::solve {

/// Turns paths, in lexicographic order, into a Writer's nodes. Every branch that no path takes is
/// false. The nodes at the end of the current path are opened only when they must be, since the
/// segment cache may already have them.
class PathWriter final : public Listener {
 public:
  PathWriter(Writer& writer, Var variables, std::size_t cache_bytes);

  void arrive(const State& state, Var length) override;
  bool poll(const State& state, Var length) override;
  void turn(Handle low) override;
  Handle retreat(Var length, Handle result) override;
  [[nodiscard]] bool alive(Handle handle) const override;

  /// Leaves the current path, which led to `result`, for one that extends it, if `result` is false,
  /// or else branches off to its right.
  void move_to(PathView path, Handle result);

 private:
  struct KnownSegment {
    Segment segment;
    Handle function;
  };

  void open_nodes();
  [[nodiscard]] bool ends_in_segment_below(Var length) const;
  Handle recall_segments(Var length, Handle result);
  Handle close_segments(Var length, Handle result);
  Handle close_nodes(Var length, Handle result);
  [[nodiscard]] PathView path() const { return {words_.data(), length_}; }

  Writer& writer_;
  std::vector<Word> words_;
  Var length_ = 0;
  Var opened_ = 0;  // The length of the part that has open nodes. Every turn lies within it.

  // Sparse solutions share their last steps with many others, and the writer's table would find
  // those one node, and one wait for memory, at a time.
  detail::LossyCache<KnownSegment> segments_;
  std::shared_ptr<void> on_wrap_;
};

}  // namespace bddstream::solve
