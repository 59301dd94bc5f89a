#pragma once

#include "libcompile/effort/fallback.hpp"
#include "libproblem/constraints/search/search.hpp"

namespace bddstream::solve {

/// A search that writes nothing, to learn whether it ends. A stream cannot be taken back, so this
/// is how the search competes with the other methods.
class Trial final : Listener {
 public:
  explicit Trial(const Problem& problem);

  /// Continues for `steps`. It starts from the top again, and its cache skips what is done. It is
  /// too large once it has outgrown that cache.
  effort::Outcome<> advance(effort::Steps steps);

 private:
  Trial(const Problem& problem, std::size_t cache_bytes);

  void arrive(const State& /*state*/, Var /*length*/) override {}
  bool poll(const State& state, Var length) override;
  void turn(Handle /*low*/) override {}
  Handle retreat(Var /*length*/, Handle /*result*/) override { return Handle::constant(true); }
  [[nodiscard]] bool alive(Handle /*handle*/) const override { return true; }

  CompiledProblem compiled_;
  Search search_;
  effort::Steps allowed_ = 0;  // In all.
  std::uint64_t capacity_;     // In decisions.
};

}  // namespace bddstream::solve
