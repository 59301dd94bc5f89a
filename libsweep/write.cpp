#include "write.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <memory>

#include "bddstream/deep_stack.hpp"
#include "bddstream/error.hpp"
#include "bddstream/memory.hpp"
#include "bddstream/spill_array.hpp"
#include "bddstream/writer.hpp"
#include "tokens.hpp"
#include "tuning.hpp"

namespace bddstream::sweep {

namespace {

using detail::Path;
using detail::Splice;
using detail::Token;
namespace token = detail::token;

/// What is left to write, as whole subtrees from left to right. Each is the next child of the
/// writer's, once nodes have been opened down to its depth.
class Outline {
 public:
  Outline(const Diagram& f, Splice& splice, const std::optional<Assignment>& until)
      : f_(f), splice_(splice) {
    const Path path = splice.resume();
    if (splice.root() || (until && !precedes(*assignment_at(path), *until))) return;
    std::span<const Level> ones = until ? *until : std::span<const Level>();
    bool is_on_border = until.has_value();  // Whether the path so far is also that of `until`.
    std::optional<Subtree> border;
    Subtree here{f.root, 0};
    for (const Path::Turn& turn : path.turns) {
      const Node<Wide> halves = f.cofactors(here.edge, turn.level);
      here = {halves[turn.is_high ? 1 : 0], here.depth + 1};
      if (!is_on_border) {
        if (!turn.is_high) subtrees_.push_back({halves[1], here.depth});
      } else if (ones.front() == turn.level) {
        ones = ones.subspan(1);
        is_on_border = turn.is_high;
        if (!is_on_border) border = {halves[1], here.depth};
      }
    }
    is_on_border ? void(border = here) : subtrees_.push_back(here);
    std::ranges::reverse(subtrees_);
    if (border) add_up_to(*border, ones);
  }

  [[nodiscard]] std::span<const Subtree> subtrees() const { return subtrees_; }

 private:
  /// The part of a subtree that is to the left of an assignment.
  void add_up_to(Subtree here, std::span<const Level> ones) {
    while (!ones.empty()) {
      const Level level = splice_.level_at(++here.depth);
      assert(level <= ones.front());
      const Node<Wide> halves = f_.cofactors(here.edge, level);
      here.edge = halves[level == ones.front() ? 1 : 0];
      if (level != ones.front()) continue;
      subtrees_.push_back({halves[0], here.depth});
      ones = ones.subspan(1);
    }
  }

  const Diagram& f_;
  Splice& splice_;
  std::vector<Subtree> subtrees_;
};

/// Drives a writer through some subtrees, under its own table. That needs random access, so the
/// nodes are first laid out in the order of a walk, where a page serves many steps.
class RuleDriver {
 public:
  RuleDriver(Writer& writer, std::size_t memory)
      : writer_(writer), nodes_(memory), on_wrap_(writer.on_wrap([this] { forget_handles(); })) {}

  /// Takes the tokens of spell_out, in which the IDs count the nodes as they close.
  void take(std::span<const Token> tokens, std::uint32_t& depth) {
    for (const Token next : tokens) {
      if (token::is_open(next)) {
        signs_.push_back(token::has_not(next) ? 1 : 0);
        ++depth;
      } else if (token::is_reference(next)) {
        edges_.push_back(token::id(next) << 1 | (next & 1));
      } else {
        if (next != token::kClose) add_node(Splice(writer_).level_at(depth));
        edges_.back() ^= signs_.back();
        signs_.pop_back();
        --depth;
      }
    }
  }

  Handle write_subtree(std::size_t subtree, bool sign) {
    return write(edges_[subtree] ^ (sign ? 1 : 0));
  }

 private:
  struct [[gnu::packed]] Entry {
    Node<std::uint32_t> children;
    Level level;
    std::uint64_t handle;
  };

  void add_node(Level level) {
    const std::uint32_t high = edges_.back();
    edges_.pop_back();
    nodes_.set(++size_, {{edges_.back(), high}, level, Handle::temporary().bits()});
    edges_.back() = size_ << 1;
  }

  Handle write(std::uint32_t edge) {
    const std::uint32_t sign = edge & 1;
    if (edge <= 1) return Handle::constant(sign != 0);
    Entry entry = nodes_.get(edge >> 1);
    const auto known = std::bit_cast<Handle>(std::uint64_t{entry.handle});
    if (writer_.alive(known)) return known ^ (sign != 0);
    const Node<std::uint32_t> children = entry.children;
    const Handle result = writer_.node(
        entry.level, [&] { return write(children[0] ^ sign); },
        [&] { return write(children[1] ^ sign); });
    entry.handle = (result ^ (sign != 0)).bits();
    nodes_.set(edge >> 1, entry);
    return result;
  }

  void forget_handles() {
    for (std::uint32_t id = 1; id <= size_; ++id) {
      Entry entry = nodes_.get(id);
      entry.handle = Handle::temporary().bits();
      nodes_.set(id, entry);
    }
  }

  Writer& writer_;
  SpillArray<Entry> nodes_;
  std::uint32_t size_ = 0;
  std::vector<std::uint32_t> edges_;  // The finished subtrees, and then the open nodes' children.
  std::vector<std::uint8_t> signs_;   // Of the open brackets.
  std::shared_ptr<void> on_wrap_;
};

class Continuation {
 public:
  Continuation(const Diagram& f, Writer& writer, const std::optional<Assignment>& until)
      : f_(f), writer_(writer), splice_(writer), until_(until), depths_(1) {
    for (const Level level : f.support()) depths_.push_back(splice_.depth_of(level));
    if (f.size() > detail::kLargestId) {
      throw Error("the function has " + std::to_string(f.size()) +
                  " nodes, and a stream can share " + std::to_string(detail::kLargestId) +
                  " at most");
    }
  }

  std::optional<Handle> run(const std::function<void()>& make_room) {
    if (splice_.is_fresh() && f_.size() <= splice_.max_id()) {
      splice_in(Outline(f_, splice_, until_));
    } else if (splice_.is_outgrown() || !is_table_worth_trying() || !write_by_rule(make_room)) {
      const Outline outline(f_, splice_, until_);
      if (!outline.subtrees().empty()) splice_.take_over_ids(f_.size());
      splice_in(outline);
    }
    return splice_.root();
  }

 private:
  /// The lowest rows stay in any table, so only the tree above them can be repeated.
  [[nodiscard]] bool is_table_worth_trying() const {
    if (!splice_.may_grow() || f_.size() / tuning::kTablesWorthTrying <= splice_.max_id())
      return true;
    std::uint32_t row = 1;
    while (f_.rows->first_place(row + 1) <= splice_.max_id() / 2) ++row;
    return !tree_exceeds(f_, row, tuning::kTreeWorthTrying * static_cast<double>(f_.size()));
  }

  void open_down_to(std::uint32_t depth) {
    while (splice_.open_depth() < depth) writer_.open();
  }

  /// False if the writer finds that it repeats itself.
  bool write_by_rule(const std::function<void()>& make_room) {
    const Outline outline(f_, splice_, until_);
    const std::span<const Subtree> subtrees = outline.subtrees();
    if (make_room && budget::available() / 2 < writer_memory(splice_.max_id())) make_room();
    f_.rows->tape().spill();
    f_.store().trim();
    RuleDriver driver(writer_, cache_allowance());
    std::uint32_t depth = 0;
    spell_out(f_, depths_, subtrees,
              {[&](std::size_t at) { depth = subtrees[at].depth; },
               [&](std::span<Token> tokens, double) { driver.take(tokens, depth); }, [] {}});
    f_.store().trim();
    return detail::walk_until_outgrown(writer_, [&] {
      for (std::size_t at = 0; at < subtrees.size(); ++at) {
        open_down_to(subtrees[at].depth);
        splice_.deliver(driver.write_subtree(at, (subtrees[at].edge & 1) != 0));
      }
    });
  }

  void splice_in(const Outline& outline) {
    const std::span<const Subtree> subtrees = outline.subtrees();
    splice_.expect(f_.size(), depths_[f_.is_constant() ? 0 : 1]);
    const auto begin = [&](std::size_t at) {
      open_down_to(subtrees[at].depth);
      splice_.begin_subtree((subtrees[at].edge & 1) != 0);
    };
    spell_out(
        f_, depths_, subtrees,
        {begin, [&](std::span<Token> tokens, double covered) { splice_.put(tokens, covered); },
         [&] { splice_.end_subtree(); }});
  }

  const Diagram& f_;
  Writer& writer_;
  Splice splice_;
  const std::optional<Assignment>& until_;
  std::vector<std::uint32_t> depths_;  // By row.
};

}  // namespace

std::optional<Assignment> assignment_at(const Path& path) {
  std::span<const Path::Turn> turns = path.turns;
  if (path.is_past_child) {
    while (!turns.empty() && turns.back().is_high) turns = turns.first(turns.size() - 1);
    if (turns.empty()) return {};
  }
  Assignment ones;
  for (const Path::Turn& turn : turns) {
    if (turn.is_high || (path.is_past_child && &turn == &turns.back())) ones.push_back(turn.level);
  }
  return ones;
}

bool precedes(const Assignment& a, const Assignment& b) {
  return std::ranges::lexicographical_compare(a, b, std::greater());
}

std::optional<Handle> write(const Diagram& f, Writer& writer,
                            const std::optional<Assignment>& until,
                            const std::function<void()>& make_room) {
  std::optional<Handle> root;
  run_on_deep_stack([&] { root = Continuation(f, writer, until).run(make_room); });
  return root;
}

}  // namespace bddstream::sweep
