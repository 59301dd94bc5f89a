#include "libsweep/streams/write.hpp"

#include <algorithm>
#include <functional>
#include <memory>

#include "bddstream/context.hpp"
#include "bddstream/deep_stack.hpp"
#include "bddstream/detail/shares.hpp"
#include "bddstream/error.hpp"
#include "bddstream/page_array.hpp"
#include "bddstream/writer.hpp"
#include "libsweep/queries/measures.hpp"
#include "libsweep/streams/outline.hpp"
#include "libsweep/streams/rule_driver.hpp"
#include "libsweep/streams/serialise_numbers.hpp"
#include "libsweep/tuning.hpp"

namespace bddstream::sweep {

namespace {

using detail::Path;
using detail::Splice;
using detail::Token;
namespace token = detail::token;

/// Counts the references to nodes that were last used more than a table's worth of nodes ago. Each
/// is likely to be written again, and so are its children.
class FarReferences {
 public:
  FarReferences(std::uint64_t nodes, std::uint64_t table) : table_(table), last_uses_(nodes + 1) {}

  std::uint64_t count(std::span<const Token> tokens) {
    for (const Token next : tokens) {
      const std::uint32_t id = token::is_open(next) || token::is_weight(next) ? 0 : token::id(next);
      now_ = std::max(now_, id);
      count_ += token::is_reference(next) && id != 0 && now_ - last_uses_[id] > table_ ? 1 : 0;
      last_uses_[id] = now_;
    }
    return count_;
  }

 private:
  std::uint64_t table_;
  PageArray<std::uint32_t> last_uses_;
  std::uint32_t now_ = 0;
  std::uint64_t count_ = 0;
};

class Continuation {
 public:
  /// For a number stream, `f` is the shape of `number`, which is otherwise null.
  Continuation(const Diagram& f, const NumberDiagram* number, Writer& writer,
               const std::optional<Assignment>& until)
      : f_(f), number_(number), writer_(writer), splice_(writer), until_(until), depths_(1) {
    for (const Level level : f.support()) depths_.push_back(splice_.depth_of(level));
    if (f.size() > detail::kLargestId) {
      throw Error("the function has " + std::to_string(f.size()) +
                  " nodes, and a stream can share " + std::to_string(detail::kLargestId) +
                  " at most");
    }
  }

  std::optional<Handle> run(const std::function<void()>& make_room) {
    if (splice_.is_fresh() && f_.size() <= splice_.max_id()) {
      splice_in(Outline(f_, number_, splice_, until_));
    } else if (splice_.must_grow() || !write_by_rule(make_room)) {
      const Outline outline(f_, number_, splice_, until_);
      if (!outline.subtrees().empty()) splice_.take_over_ids(f_.size());
      splice_in(outline);
    }
    return splice_.root();
  }

 private:
  /// The lowest levels stay in any table, so only the tree above them can be repeated.
  [[nodiscard]] bool is_nearly_a_tree() const {
    std::uint32_t level = 1;
    while (level + 1 < f_.file->levels() && f_.file->first_place(level + 1) <= splice_.max_id() / 2)
      ++level;
    return !tree_exceeds(f_, level, tuning::kTreeWorthTrying * static_cast<double>(f_.size()));
  }

  void open_down_to(const Outline& outline, std::size_t subtree) {
    if (const auto weight = outline.weight_before(subtree)) writer_.set_weight(*weight);
    while (splice_.open_depth() < outline.subtrees()[subtree].depth) writer_.open();
  }

  void serialise_all(std::span<const Subtree> subtrees,
                     const std::function<void(const Tokens&)>& take) const {
    number_ != nullptr ? serialise(*number_, f_, depths_, subtrees, take)
                       : serialise(f_, depths_, subtrees, take);
  }

  /// False if `far` finds too many references.
  bool lay_out(std::span<const Subtree> subtrees, RuleDriver& driver,
               std::optional<FarReferences> far) {
    struct TooMany {};
    const Phase phase("laying out nodes");
    std::uint32_t depth = 0;
    const auto take = [&](const Tokens& next) {
      if (far && far->count(next.tokens) > f_.size() / tuning::kNodesForAFarReference)
        throw TooMany{};
      if (next.is_first) depth = subtrees[next.subtree].depth;
      driver.take(next.tokens, depth);
    };
    try {
      serialise_all(subtrees, take);
    } catch (const TooMany&) {
      return false;
    }
    f_.store().trim();
    return true;
  }

  /// False if the output would repeat itself, or the writer finds that it does.
  bool write_by_rule(const std::function<void()>& make_room) {
    const std::uint64_t table = splice_.max_id();
    const bool is_in_doubt = splice_.may_grow() &&
                             f_.size() > std::max(table, tuning::kNodesWorthTrying()) &&
                             !is_nearly_a_tree();
    if (is_in_doubt && f_.size() / tuning::kTablesWorthTrying > table) return false;

    const std::uint64_t ids = std::min(table, f_.size());
    const std::size_t for_writer =
        writer_memory(ids) + (number_ != nullptr ? ids * sizeof(Int128) : 0);
    if (make_room && share::kLargeStep.bytes() < for_writer) make_room();
    f_.file->tape().spill();
    if (number_ != nullptr) number_->graph.file->tape().spill();
    f_.store().trim();
    const std::size_t beside_writer = share::kBesideWriter.of(share::free_beside(for_writer));
    RuleDriver driver(
        writer_, number_ != nullptr,
        std::clamp(beside_writer, share::kLeastJob.of(cache_allowance()), cache_allowance()));

    const Outline outline(f_, number_, splice_, until_);
    const std::span<const Subtree> subtrees = outline.subtrees();
    std::optional<FarReferences> far;
    if (is_in_doubt) far.emplace(f_.size(), table);
    if (!lay_out(subtrees, driver, std::move(far))) return false;
    const auto walk = [&] {
      for (std::size_t at = 0; at < subtrees.size(); ++at) {
        open_down_to(outline, at);
        splice_.deliver(driver.write_subtree(at, (subtrees[at].edge & 1) != 0));
      }
    };
    return detail::walk_until_outgrown(writer_, walk, [&](const Progress& now) {
      return is_in_doubt && now.nodes > f_.size() && now.covered < tuning::kLeastCovered;
    });
  }

  void splice_in(const Outline& outline) {
    const std::span<const Subtree> subtrees = outline.subtrees();
    splice_.expect(f_.size(), depths_[f_.is_constant() ? 0 : 1]);
    serialise_all(subtrees, [&](const Tokens& next) {
      if (next.is_first) {
        open_down_to(outline, next.subtree);
        splice_.begin_subtree((subtrees[next.subtree].edge & 1) != 0);
      }
      splice_.put(next.tokens, next.covered);
      if (next.is_last) splice_.end_subtree();
    });
  }

  const Diagram& f_;
  const NumberDiagram* number_;
  Writer& writer_;
  Splice splice_;
  const std::optional<Assignment>& until_;
  std::vector<std::uint32_t> depths_;  // By level.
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
  run_on_deep_stack([&] { root = Continuation(f, nullptr, writer, until).run(make_room); });
  return root;
}

std::optional<Handle> write(const NumberDiagram& f, Writer& writer,
                            const std::optional<Assignment>& until,
                            const std::function<void()>& make_room) {
  const Diagram shape = shape_of(f);
  std::optional<Handle> root;
  run_on_deep_stack([&] { root = Continuation(shape, &f, writer, until).run(make_room); });
  return root;
}

}  // namespace bddstream::sweep
