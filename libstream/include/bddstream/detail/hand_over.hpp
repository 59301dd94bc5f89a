#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "bddstream/compare.hpp"
#include "bddstream/detail/token.hpp"
#include "bddstream/edge.hpp"
#include "bddstream/handle.hpp"
#include "bddstream/writer_options.hpp"

namespace bddstream {
class Reader;
class Writer;
}  // namespace bddstream

// A depth-first walk needs its readers' tables in memory, and repeats itself once its writer's
// table or its cache is too small. Then it can hand over, in the middle of its streams, to a method
// that needs none of these. A reader's table and open brackets hold all that the rest of its
// function depends on, so nothing is read twice; and the writer's open brackets tell what is left
// to write.
namespace bddstream::detail {

/// The reason of the Stopped that ends such a walk. It comes only to callers that ask for it, and
/// only at the start of a subtree or just after a node has been written.
inline constexpr StopReason kOutgrown = StopReason::none;

/// A place in a stream: its open brackets, outermost first.
struct Path {
  struct Turn {
    Level level;
    bool is_high;
    bool is_complemented = false;  ///< Whether the high child has a '~'.
  };

  std::vector<Turn> turns;
  /// Whether the place is just after the innermost bracket's present child, and not just before.
  bool is_past_child = false;
  /// In a number stream: the root's weight, and then for each turn that of its 1-edge, if it has
  /// been read.
  std::vector<Int128> weights = {};
};

/// Reads the rest of a stream with no table, from wherever its reader stands. The reader is of no
/// further use, but to tell its figures.
class Remainder {
 public:
  /// The stream in postfix form. A reference pushes the node of its ID. A node pops its two
  /// children and pushes itself, and is saved under its ID unless that is 0.
  struct Step {
    std::uint32_t id;
    std::uint32_t level : 30;  ///< For a reference, that of its parent.
    std::uint32_t is_node : 1;
    std::uint32_t complements_high : 1;
  };

  class Sink {
   public:
    virtual ~Sink() = default;

    // First comes what the reader holds: nodes, the IDs that they have, and the stack so far.
    virtual Edge add(Level level, Edge low, Edge high) = 0;
    virtual void define(std::uint32_t id, Edge node) = 0;
    virtual void push(Edge child) = 0;

    /// The sink must check that each reference is to a defined ID below its parent. The steps come
    /// from the bytes at `offset` and after.
    virtual void take(std::span<const Step> steps, std::uint64_t offset) = 0;

    /// In a number stream, the weight of each node, in the order of add() and of the steps.
    virtual void weigh(Level /*level*/, Int128 /*weight*/) {}
  };

  /// Keeps the whole table in memory, and makes the reader throw kOutgrown soon after it has more
  /// than `most_ids`.
  static void limit_table(Reader& reader, std::size_t most_ids);

  /// Whether the stream has raised its MaxID.
  static bool has_grown(const Reader& reader);

  /// The temporary nodes that were read before count as constants. So the function is the stream's
  /// own from start() on, and anything before that.
  Remainder(Reader& reader, Sink& sink);

  [[nodiscard]] const Path& start() const { return start_; }
  /// Where a partial stream ends. The finished children of its brackets are left on the stack.
  [[nodiscard]] const std::optional<Path>& end() const { return end_; }
  [[nodiscard]] bool root_sign() const;
  [[nodiscard]] Int128 root_weight() const;

 private:
  [[nodiscard]] Path path() const;
  [[nodiscard]] bool has_child() const;
  void give_table();
  void give_stack();
  Edge give_place(std::uint32_t place);
  Edge give_archived(Edge f);
  void read_body();
  Token unusual_token();
  void begin_child(Token token);
  void close_bracket(Token token);
  void check_id(Token token) const;
  void pass_steps_on();
  void reach_end(Token mark);

  struct Given;

  Reader& reader_;
  Sink& sink_;
  Given* given_ = nullptr;
  std::vector<Step> steps_;
  std::uint64_t offset_ = 0;
  Path start_;
  std::optional<Path> end_;
};

/// Limits the tables of readers to what the memory cap leaves beside a writer with that MaxID. It
/// depends on the cap alone, so a hand-over comes at the same place in every run.
void limit_tables(std::span<Reader> readers, std::uint64_t max_id, std::size_t bytes_for_an_id);

/// Runs `walk`, and returns false if it ends with kOutgrown. Meanwhile a writer that may grow
/// throws that where it would repeat itself, or sooner if `gives_up` says so.
bool walk_until_outgrown(Writer& writer, const std::function<void()>& walk,
                         const std::function<bool(const Progress&)>& gives_up = {});

/// As bddstream::first_difference. `ones` follows the walk: it lists the levels that are 1 on its
/// path, ascending. So if that throws, there is no difference before them.
std::optional<Difference> first_difference(Reader& first, Reader& second, Archive& archive,
                                           std::vector<Level>& ones);
Difference difference_at(std::span<const Level> ones, bool first_value);

/// As bddstream::join_slices, but with limited tables. If it throws kOutgrown, the slices that were
/// being read are in `unfinished`.
Handle join_slices(Writer& writer, std::size_t count,
                   const std::function<Reader(std::size_t)>& open, std::vector<Reader>& unfinished);

/// Carries a Writer on from wherever its driver left it, and lets in subtrees that are already
/// tokens.
class Splice {
 public:
  explicit Splice(Writer& writer) : writer_(writer) {}

  [[nodiscard]] std::uint64_t max_id() const;
  [[nodiscard]] bool may_grow() const;
  [[nodiscard]] bool is_fresh() const;
  /// Whether the writer has found that it repeats itself, or has been told that it would.
  [[nodiscard]] bool must_grow() const;
  /// An operand that had to grow past the writer's table tells that the result will have to.
  void note_grown_operand(std::uint64_t table);
  [[nodiscard]] std::optional<Handle> root() const;

  /// Depths count from 1. A level that the header lacks is refused.
  [[nodiscard]] std::uint32_t depth_of(Level level) const;
  [[nodiscard]] Level level_at(std::uint32_t depth) const;
  [[nodiscard]] std::uint32_t open_depth() const;

  /// Gives every open bracket a node of its own, and tells where the next child goes.
  Path resume();

  /// Takes the next child, and closes every node that this completes.
  void deliver(Handle child);

  /// Gives up the table for good, and lets the spliced tokens use the IDs from 1 to `max_id`.
  void take_over_ids(std::uint64_t max_id);

  /// For the figures: the subtrees to come have so many nodes at most, and reach that depth.
  void expect(std::uint64_t nodes, std::uint32_t depth);

  /// The next child as tokens, the first of them with no '~'. `covered` is the share of the space
  /// that the child's earlier tokens have settled.
  void begin_subtree(bool sign);
  void put(std::span<Token> tokens, double covered);
  void end_subtree();

 private:
  friend bool walk_until_outgrown(Writer&, const std::function<void()>&,
                                  const std::function<bool(const Progress&)>&);

  std::function<bool(const Progress&)>& hands_over();

  Writer& writer_;
  bool sign_ = false;
  bool complements_next_ = false;
};

}  // namespace bddstream::detail
