#pragma once

#include <vector>

#include "libproblem/constraint/search.hpp"

namespace bddstream {
class Writer;
}

namespace bddstream::constraint {

/// Turns paths, in lexicographic order, into a Writer's nodes: one open node for each variable on
/// the current path. Whatever the paths pass by is false.
class PathWriter final : public Listener {
 public:
  PathWriter(Writer& writer, Var variables);

  void arrive(const State& state, Var length) override;
  bool poll(const State& state, Var length) override;
  void turn(Handle low) override;
  Handle retreat(Var length, Handle result) override;
  [[nodiscard]] bool alive(Handle handle) const override;

  /// Leaves the current path, which led to `result`, for one that extends it, if `result` is false,
  /// or else branches off to its right.
  void move_to(PathView path, Handle result);

 private:
  void extend(Var block, Word ones, Var length);
  [[nodiscard]] PathView path() const { return {words_.data(), length_}; }

  Writer& writer_;
  std::vector<Word> words_;
  Var length_ = 0;
};

}  // namespace bddstream::constraint
