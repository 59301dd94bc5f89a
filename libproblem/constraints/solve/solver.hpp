#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/handle.hpp"
#include "libproblem/constraints/solve/plan.hpp"

namespace bddstream {
class Writer;
}

namespace bddstream::solve {

inline constexpr std::uint64_t kMostSlices = 1'000'000;

/// Writes a task's stream, or one slice of it.
class Solver {
 public:
  explicit Solver(Task task);

  /// Keeps the index-th, from 1, of `count` consecutive ranges of assignments, each with about the
  /// same estimated work. Every run with the same task finds the same ranges.
  void keep_slice(std::uint64_t index, std::uint64_t count);

  [[nodiscard]] const Header& header() const { return header_; }

  /// Drives a writer that has header() and MaxID `table`, and returns the root.
  Handle write(Writer& writer, std::uint64_t table, unsigned jobs = 1);

 private:
  Problem problem_;
  Function function_;
  std::optional<FunctionOptions> sweep_;
  std::vector<Var> shown_;
  Header header_;
};

/// Writes a problem for_search() as it is solved, with `shown` for the writer's levels. Should the
/// stream come to repeat itself, a sweep finishes it.
Handle write_problem(Problem problem, std::span<const Var> shown, Writer& writer,
                     std::uint64_t table, unsigned jobs);

}  // namespace bddstream::solve
