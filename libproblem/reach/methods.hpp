#pragma once

// The methods that find out whether a run of a machine ends in a bad state.

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <variant>

#include "libcompile/effort/fallback.hpp"
#include "libproblem/reach/traversal.hpp"

namespace bddstream::reach {

/// A machine, with what the methods have found out about it so far.
struct Question {
  Machine machine;
  std::uint64_t first_open_step = 0;  ///< No step before this one can be bad.
  unsigned induction_depth = 1;       ///< Induction has been tried with each lower power of two.

  void clear_step(std::uint64_t step) { first_open_step = std::max(first_open_step, step + 1); }
};

/// A shortest run to a bad state, or nothing if there is none.
using ShortestRun = std::optional<Trace>;

/// The answer, or a markedly smaller machine that behaves the same.
using Advance = std::variant<ShortestRun, Machine>;

/// A method at work on a question. The question's machine must stay the same meanwhile.
class Engine {
 public:
  virtual ~Engine() = default;

  /// Goes on from where the last call fell short.
  virtual effort::Outcome<Advance> run(effort::Steps steps) = 0;
};

/// Bounded model checking (Biere, Cimatti, Clarke and Zhu, "Symbolic model checking without BDDs",
/// 1999): asks SAT for a bad state at each step in turn. It finds shallow bugs in machines of any
/// width.
std::unique_ptr<Engine> bounded_search(Question& question);

/// Property-directed reachability (Bradley, "SAT-based model checking without unrolling", 2011, in
/// the form of Eén, Mishchenko and Brayton, "Efficient implementation of property directed
/// reachability", 2011). It learns just enough clauses about the reachable states to keep the bad
/// ones out, so it proves machines safe whose exact set of states is out of reach.
std::unique_ptr<Engine> pdr(Question& question);

/// Symbolic model checking: a traversal that ends when it meets its goal. Going forward, the goal
/// is the bad states. Going backward, it is the reset states.
std::unique_ptr<Engine> set_search(Question& question, Direction direction,
                                   const SetOptions& options, Checkpoint* checkpoint);

/// Merges the latches and gates that are constant, equal or opposite in all reachable states, by
/// proving all candidates together by induction (van Eijk, "Sequential equivalence checking based
/// on structural similarities", 2000). It ignores the machine's constraint, so what it finds holds
/// for any inputs. It is too large when no depth is left to try.
std::unique_ptr<Engine> signal_correspondence(Question& question);

/// The same for latches alone, looking back one step. It gets work in proportion to the machine's
/// size, and may throw TooLong.
effort::Outcome<Machine> merge_equal_latches(const Machine& machine);

}  // namespace bddstream::reach
